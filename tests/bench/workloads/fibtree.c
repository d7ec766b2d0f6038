#include <stdio.h>
volatile long leaves;
static void fib(long n) {
  if (n < 2) leaves = n;
  else fib(n - 1), fib(n - 2);
}
int main(void) { fib(38); puts("1"); }
