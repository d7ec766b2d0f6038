create q 8 cells allot  variable front  variable back
: put ( n -- ) q back @ cells + !  back @ 1+ 7 and back ! ;
: get ( -- n ) q front @ cells + @  front @ 1+ 7 and front ! ;
: turn get 1+ put ;
: t1 turn turn turn turn turn turn turn turn turn turn ;
: t2 t1 t1 t1 t1 t1 t1 t1 t1 t1 t1 ;
: t3 t2 t2 t2 t2 t2 t2 t2 t2 t2 t2 ;
: t4 t3 t3 t3 t3 t3 t3 t3 t3 t3 t3 ;
: t5 t4 t4 t4 t4 t4 t4 t4 t4 t4 t4 ;
: t6 t5 t5 t5 t5 t5 t5 t5 t5 t5 t5 ;
: t7 t6 t6 t6 t6 t6 t6 t6 t6 t6 t6 ;
1 put 2 put 3 put 4 put 5 put 6 put 7 put t7 t7 t7 t7 t7
get get + get + get + get + get + get + . cr bye
