Division by counting

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 53 by 59 times
<<<<<[->+++++++++++++++++++++++++++++++++++++++++++++++++++++[->++++++++++++
+++++++++++++++++++++++++++++++++++++++++++++++[-
  Step the first operand and copy it and set a divisor of 7
  >>+++++++[->>+>+<<<]>>>[-<<<+>>>]+++++++
  Count the copy down and reload the divisor each time it runs out
  <[->>+<-[>>>]>[[-<+>]>+>>]<<<<<]
  Add the remainder and the quotient to the checksum
  >[-]>[-<<<<<+>>>>>]>[-<<<<<<+++>>>>>>]
<<<<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
