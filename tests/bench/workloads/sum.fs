: sum dup if dup 1- recurse + then ;
5000000 sum . cr bye
