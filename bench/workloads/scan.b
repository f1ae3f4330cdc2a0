Scans to both ends of a list

Read the number of rounds
,
Read a length and lay out a list with a stride of 2
>>>>>>>>>>>>,[[->>+<<]+>>-]<<[<<]>>

In each round repeat 59 by 61 times
<<<<<<<<<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++[-
>+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++[-
  There and back
  >>>>>>>>>>[>>]<<[<<]>>
  Count the trip
  <<<<<<<<<+++
<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
