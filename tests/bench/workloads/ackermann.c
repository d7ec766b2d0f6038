#include <stdio.h>
static long ackermann(long m, long n) {
  return m == 0 ? n + 1 : ackermann(m - 1, n == 0 ? 1 : ackermann(m, n - 1));
}
int main(void) { printf("%ld\n", ackermann(3, 11)); }
