#include <stdio.h>

int main(int argc, char **argv) {
  int number;
  FILE *input = argc == 4 ? fopen(argv[1], "r") : NULL;
  if (!input || fscanf(input, "%d", &number) != 1) return 1;
  printf("int %s(void) { return %d %s; }\n", argv[2], number, argv[3]);
  return 0;
}
