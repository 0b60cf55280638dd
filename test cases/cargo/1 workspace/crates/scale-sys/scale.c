#include <math.h>

int scale(double square) { return SCALE * (int)sqrt(square); }
