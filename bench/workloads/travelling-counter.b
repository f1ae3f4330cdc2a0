Indexing by a counter that travels along an array

Read the number of rounds
,
Read the first index
>>>>,

In each round repeat 97 by 61 times
<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++
++++++++++++++++++++++++++++[->+++++++++++++++++++++++++++++++++++++++++++++
++++++++++++++++[-
  Records have an index and a way back and a cargo and an element
  Step the index and copy it and take the checksum along
  >>+++++++[->>>>+<+<<<]>>>[-<<<+>>>]<<<<+[->>>>>>>+<<<<<<<]
  Walk out while counting up the way back
  >>>>>[-[->>>>+<<<<]>+[->>>>+<<<<]>[->>>>+<<<<]>>]
  Add the element to the cargo and step it
  >>>[-<+<<+>>>]<<<[->>>+<<<]>>>+++
  Walk back
  <<[-[-<<<<+>>>>]>[-<<<<+>>>>]<<<<<]>[-<<<<<<<+>>>>>>>]
<<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
