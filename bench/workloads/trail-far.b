Visits to a cell at the end of a trail that never changes

Read the number of rounds
,

Read a length as three decimal digits
>+++[->>>[->+<]>[-<++++++++++>],>++++++[-<-------->]<[-<+>]<<<<]

Start the checksum at the length and lay that many marks with a stride of 2
>>>[->>>>>>+<<<<<<<+>]>>>>>>[-[->>+<<]+>>]<<[<<]

In each round repeat 7 by 7 times
<<<<<<<<[->+++++++[->+++++++[-
  Copy the checksum and add the inner counter
  >[->>>>+<+<<<]>>>[-<<<+>>>]<<<<[->>>>>+<+<<<<]>>>>[-<<<<+>>>>]
  Take that amount to the cell at the end of the trail by units
  >[->>>[>>]>+<<<[<<]<]
  Scan to the end and add the cell to the checksum by units
  >>>[>>]>[->+<<<<[<<]<<<<<+>>>>>>>[>>]>]
  Restore the cell and scan back
  >[-<+>]<<<<[<<]<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
>>>>[-]>[-]

Divide it by 16
<++++++++++++++++<[-<+>>->+<[>-]>[-<<<[->>+<<]<+>>>>>]<<<]

Add 65 to both halves
<<<+++++++++++++[->+++++>+++++<<]>.>.>++++++++++.
