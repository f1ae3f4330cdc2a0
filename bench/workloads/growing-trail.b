Indexing by a trail that grows by one mark on each trip

Read the number of rounds
,
Read a length and fill an array with a stride of 2
>>>>>>>>>>>>>,[[->>+>+<<<]>>>[-<<<+>>>]<-]<<[<<]

In each round repeat 29 by 19 times
<<<<<<<<<<<[->+++++++++++++++++++++++++++++[->+++++++++++++++++++[-
  Step an index and copy it
  >>+++++++[->>+>+<<<]>>>[-<<<+>>>]
  Lay one mark for each unit
  <[->>>>>>[>>]+[<<]<<<<]
  Add the element at the end of the trail to the checksum and step it
  >>>>>>[>>]>[->+<<<<[<<]<<<<<<<+>>>>>>>>>[>>]>]>[-<+>]<+
  Clear the marks on the way back
  <<<[-<<]
<<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
