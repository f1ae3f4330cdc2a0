Scans that change each cell as they pass

Read the number of rounds
,
Read a length and lay out a list with a stride of 2
>>>>>>>>>>>>,[[->>+<<]+>>-]<<[<<]>>

In each round repeat 59 by 37 times
<<<<<<<<<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++[-
>+++++++++++++++++++++++++++++++++++++[-
  Raise every cell on the way out and lower it on the way back
  >>>>>>>>>>[+>>]<<[-<<]>>
  Count the trip
  <<<<<<<<<+++++++
<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
