: a0 1+ ;
: a1 dup if 1- recurse a0 else drop 1 a0 then ;
: a2 dup if 1- recurse a1 else drop 1 a1 then ;
: a3 dup if 1- recurse a2 else drop 1 a2 then ;
11 a3 . cr bye
