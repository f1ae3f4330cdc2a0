Indexing by a head that moves a dense array past itself

Read the number of rounds
,
Read the first index
>>>>,

In each round repeat 101 by 89 times
<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++
++++++++++++++++++++++++++++++++[->+++++++++++++++++++++++++++++++++++++++++
++++++++++++++++++++++++++++++++++++++++++++++++[-
  The head is a gap and an index and a way back and a cargo
  Step the index and copy it and take the checksum along
  >>+++++++[->>>>>+<<+<<<]>>>[-<<<+>>>]<<<<+[->>>>>>>>+<<<<<<<<]
  Move each element from ahead of the head to behind it
  >>>>>>[->>>[-<<<<+>>>>]<[->+<]<[->+<]>+<<[->+<]>]
  Add the element to the cargo and step it
  >>>[-<+<<+>>>]<<<[->>>+<<<]>>>+++++
  Walk back and put the elements where they were
  <<[-[-<+>]>[-<+>]<<<<[->>>>+<<<<]>>]>[-<<<<<<<<+>>>>>>>>]
<<<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
