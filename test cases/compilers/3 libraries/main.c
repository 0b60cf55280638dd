#include <math.h>

double answer(void);

int main(void) { return sqrt(answer()) == 42 ? 0 : 1; }
