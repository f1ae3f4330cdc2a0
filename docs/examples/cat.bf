Copies input to output up to its end or a zero byte
,[.[-],]
