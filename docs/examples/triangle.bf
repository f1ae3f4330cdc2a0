Prints a triangle of stars

Cells: rows left; row length; counter; spare; star; newline
++++++[>>>>+++++++>++<<<<<-] >>>>>--<<<<<
+++++[
  >+ [->+>+<<] >>[-<<+>>]    lengthen the row and copy its length
  <[>>.<<-]                  print that many stars
  >>>.                       end the line
  <<<<<-
]
