,>,<                 read a and b
[                    a times:
  >[->+>+<<]           add b to the product and to a spare cell
  >>[-<<+>>]           put b back
  <<<-
]
>>.                  print the product as one byte
