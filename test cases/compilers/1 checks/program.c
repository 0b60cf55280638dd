#include "include/shapes.h"

int main(void) {
  int class = SIDES;
  return class - 4;
}
