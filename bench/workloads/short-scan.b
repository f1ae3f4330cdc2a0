A comparison whose branches meet again by short scans

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 97 by 61 times
<<<<<[->++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++++
+++++++++++++++++++++++++++++[->++++++++++++++++++++++++++++++++++++++++++++
+++++++++++++++++[-
  Step both operands and copy them
  >>+++++++[->>>+>+<<<<]>>>>[-<<<<+>>>>]<<<+++[->+>>+<<<]>>>[-<<<+>>>]
  Count both copies down but stop the second at zero
  >+<<<[->[->]>[<<<<<<+>>>>>]<<]
  Add what is left of it to the checksum
  >[-<<<<+++>>>>]>>-
<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
