: spin begin dup while 1- repeat 9 0 do + loop ;
9 8 7 6 5 4 3 2 1 150000000 spin . cr bye
