A loop that sets a cell on every trip

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 13 by 11 times
<<<<<[->+++++++++++++[->+++++++++++[-
  Step the first operand and copy it
  >>+++[->>+>+<<<]>>>[-<<<+>>>]
  Count the copy down while setting another cell
  <[>>[-]+++++++++++++++++++++++++++++++<<<<<+>>>-]>>[-<<<<<+>>>>>]
<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
