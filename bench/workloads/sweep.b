Sweeps that move a field along a list of records

Read the number of rounds
,
Read a length and lay out a list with a stride of 3
>>>>>>>>>>>>,[[->>>+<<<]+>>>-]<<<[<<<]>>>

In each round repeat 29 by 31 times
<<<<<<<<<<<<[->+++++++++++++++++++++++++++++[->+++++++++++++++++++++++++++++
++[-
  Put a number in the first record and shift each field one record on
  >>>>>>>>>>>+++++<[>>>]<<<[>[->>>+<<<]<<<<]>>>
  Carry what fell off the end back to the checksum
  [>>>]>[-<<<<[<<<]<<<<<<+>>>>>>>>>[>>>]>]<<<<[<<<]>>>
<<<<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
