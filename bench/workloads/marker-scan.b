Scans for a marker over cells that may be zero

Read the number of rounds
,
Read a length and put markers that far apart with a stride of 3
>>>>>>>>>->>>,[[->>>+<<<]>>>-]-<<<+[-<<<+]-

In each round repeat 59 by 37 times
<<<<<<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++++++++[->++
+++++++++++++++++++++++++++++++++++[-
  From one marker to the other and back
  >>>>>>>>>>+[->>>+]-<<<+[-<<<+]-
  Count the trip
  <<<<<<+++++
<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
