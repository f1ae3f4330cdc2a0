Indexing by a counter that travels along a trail of marks

Read the number of rounds
,

Read an index below 249 as three decimal digits
>+++[->>>[->+<]>[-<++++++++++>],>++++++[-<-------->]<[-<+>]<<<<]

Fill an array with a stride of 3 with the numbers from 250 down
>>>>>+++++++++++++++[->>>>>>>++++++++++++++++<<<<<<<]>>>>>>>++++++++++[[->+>
>+<<<]>>>-]<<[<<<]

In each round repeat 37 by 41 times
<<<<<<<<<<<[->+++++++++++++++++++++++++++++++++++++[->++++++++++++++++++++++
+++++++++++++++++++[-
  Flip a bit and add it to a copy of the index
  >>>>+<[->-<]>[-<+>>>>>>>>+<<<<<<<]<<[->>>>>>>>>+<<<<<<<+<<]>>[-<<+>>]
  Carry the counter out and leave a mark at each step
  >>>>>>>[-[->>>+<<<]<+>>>>]
  Copy the element
  >[-<+<+>>]<<[->>+<<]
  Carry it back and erase the marks
  <<<[->>>>[-<<<+>>>]<<<<<<<]
  Add it to five times the checksum
  <<<<<<[->>>>>>>>>>+++++<<<<<<<<<<]>>>>>>>>>>[-<<<<<<<<<<+>>>>>>>>>>]<<<<<<<<
  <<<]<]<]

Print the checksum in the fourth cell as two letters
>>>>[-]>[-]

Divide it by 16
<++++++++++++++++<[-<+>>->+<[>-]>[-<<<[->>+<<]<+>>>>>]<<<]

Add 65 to both halves
<<<+++++++++++++[->+++++>+++++<<]>.>.>++++++++++.
