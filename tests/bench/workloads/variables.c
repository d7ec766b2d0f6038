#include <stdio.h>
int main(void) {
  long a = 0, b = 1;
  for (long n = 20000000; n; n--) {
    long sum = a + b;
    a = b;
    b = sum >= 1000003 ? sum - 1000003 : sum;
  }
  printf("%ld\n", a);
}
