Prints a greeting

Seven cells get multiples of eleven near the characters needed: 77 99 110 44 33 88 11
+++++++++++[>+++++++>+++++++++>++++++++++>++++>+++>++++++++>+<<<<<<<-]

>-----. >++. >--.. +++.           Hello
>. >-.                            comma and space
>-. <<<. +++. ------. <-.         World
>>>+. >>-.                        exclamation mark and newline
