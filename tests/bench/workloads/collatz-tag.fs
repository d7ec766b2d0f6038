1048576 constant size  create q size allot  variable front  variable back
: put ( n -- ) q back @ + c!  back @ 1+ size 1- and back ! ;
: get ( -- n ) q front @ + c@  front @ 1+ size 1- and front ! ;
: step begin get front @ back @ <> while get drop
  case 1 of 2 put 3 put endof  2 of 1 put endof  3 of 1 put 1 put 1 put endof endcase repeat ;
: ones 0 do 1 put loop ;
27 ones step . cr bye
