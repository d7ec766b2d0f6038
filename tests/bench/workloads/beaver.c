#include <stdio.h>
static char tape[40000];
static const struct { int write, move, next; } moves[5][2] = {
  {{1, 1, 1}, {1, -1, 2}}, {{1, 1, 2}, {1, 1, 1}}, {{1, 1, 3}, {0, -1, 4}},
  {{1, -1, 0}, {1, -1, 3}}, {{1, 1, -1}, {0, -1, 0}},
};
int main(void) {
  int ones = 0;
  for (int head = 20000, state = 0; state >= 0;) {
    int read = tape[head];
    tape[head] = moves[state][read].write;
    head += moves[state][read].move;
    state = moves[state][read].next;
  }
  for (int i = 0; i < 40000; i++) ones += tape[i];
  printf("%d\n", ones);
}
