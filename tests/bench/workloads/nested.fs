: inner begin dup while dup dup * 3 + drop 1 - repeat drop ;
: outer begin dup while 1000 inner 1000000 - repeat drop 7 ;
200000000000 outer . cr bye
