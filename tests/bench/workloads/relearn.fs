variable n
: count-down begin dup while n ! n @ 1- repeat drop n @ ;
1000000 count-down . cr bye
