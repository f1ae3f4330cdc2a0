Prints its input backwards
>,[>,]     read each byte into a cell of its own
<[.<]      print them on the way back
