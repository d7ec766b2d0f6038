  $ echo a
  b
