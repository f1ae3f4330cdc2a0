Copy and multiply loops

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 37 by 41 times
<<<<<[->+++++++++++++++++++++++++++++++++++++[->++++++++++++++++++++++++++++
+++++++++++++[-
  Copy the first operand
  >>[->>+>+<<<]>>>[-<<<+>>>]
  Add multiples of the copy to two cells
  <[-<<<+++>>+++++>]
  Fold the second operand into the first
  <[-<+++>]<+
<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
