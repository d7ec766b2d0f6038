: even? begin dup 0= if drop 1 exit then 1 - dup 0= if exit then 1 - again ;
200000001 even? . cr bye
