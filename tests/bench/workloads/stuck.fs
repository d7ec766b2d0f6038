: tree dup 0= if drop else 1 - dup recurse recurse then ;
2 25 tree . cr bye
