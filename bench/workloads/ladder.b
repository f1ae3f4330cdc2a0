A ladder of tests that splits a number at ten

Read the number of rounds
,
Read two operands
>>>>,>,

In each round repeat 251 by 239 times
<<<<<[->-----[->-----------------[-
  Take the running digit and add three
  >>[->>+<<]>>+++
  Move it back one rung at a time and carry into the checksum at ten
  [-<<+>>[-<<+>>[-<<+>>[-<<+>>[-<<+>>[-<<+>>[-<<+>>[-<<+>>[-<<+>>[-<<[-]<+>>>[
  -<<+>>]]]]]]]]]]]
<<<<]<]<]

Print the checksum in the fourth cell as two letters
[-]>>>[-<<<+>>>]
Divide it by 16
>[-]>[-]<<<<++++++++++++++++<[->>>>+<<<->+<[>-]>[-<++++++++++++++++>>>[-]>+<
<]<<<]
Add 65 to both halves
+++++++++++++[->>>>+++++>+++++<<<<<]>>>>>.<.<<<<++++++++++.
