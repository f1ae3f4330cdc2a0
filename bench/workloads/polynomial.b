Nested loops that sum a product and a triangular number

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 17 times
<<<<<[->+++++++++++++++++[-
  Step the first operand and copy it
  >>>+++++++[->>+>+<<<]>>>[-<<<+>>>]
  On each trip add the second operand and the counter to the checksum
  <[-<[-<<+>>>>+<<]>>[-<<+>>]<[-<<<+>>>>+<]>[-<+>]<]
<<<<<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
