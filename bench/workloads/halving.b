Halving by a toggle to count the bits of a number

Read the number of rounds
,
Read an operand
>>>>,

In each round repeat 101 by 79 times
<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++
++++++++++++++++++++++++++++++++[->+++++++++++++++++++++++++++++++++++++++++
++++++++++++++++++++++++++++++++++++++[-
  Step the operand and copy it
  >>+++++++[->>+>+<<<]>>>[-<<<+>>>]
  Until the copy is zero
  <[
  Flip a bit for each unit and count the times that it was set
  [->>+<[->->+<<]>[-<+>]<<]
  Add the bit to the checksum and go on with the half
  >[-<<<<+>>>>]>>[-<<<+>>>]<<<]
<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
