Arithmetic on 16 bits in cells of 8

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 7 times
<<<<<[->+++++++[-
  Make a number of two cells from the operands
  >>>+++[->>>+<+<<]>>[-<<+>>]<[->>>>>+<<<<+<]>[-<+>]
  Count it down and count another up whose high half is the checksum
  +>>+<[>-]>[->>>+<[>-]>[-<<<<<->>>>>>]<<<]<<<[->>+<[>-]>[->>-<]<<->>>>>>+>+<[
  >-]>[-<<<<<<<<<<<+>>>>>>>>>>>>]<<<<<<<<<+>>+<[>-]>[->>>+<[>-]>[-<<<<<->>>>>>
  ]<<<]<<<]
<<<<<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
