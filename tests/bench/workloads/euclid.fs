: gcd begin 2dup - dup while 0> if swap over - swap else over - then repeat 2drop ;
variable total
: sum begin dup while dup 100003 gcd total +! 1- repeat drop total @ ;
0 total ! 400000 sum . cr bye
