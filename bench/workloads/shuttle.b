A shuttle that carries a number along a trail one unit at a time

Read the number of rounds
,
Read a length and lay out a trail with a stride of 3
>>>>>>>>>>>>,[[->>>+<<<]+>>>-]<<<[<<<]

In each round repeat 23 by 17 times
<<<<<<<<<[->+++++++++++++++++++++++[->+++++++++++++++++[-
  Step a number and copy it
  >>+++++++[->>+>+<<<]>>>[-<<<+>>>]
  Carry the copy to the far end
  <[->>>>>>[>>>]>+<<<<[<<<]<<<]
  Fetch it back into the checksum
  >>>>>>[>>>]>[-<<<<[<<<]<<<<<<+++>>>>>>>>>[>>>]>]<<<<[<<<]
<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
