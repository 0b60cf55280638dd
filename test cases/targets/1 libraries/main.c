#include "parts.h"

int main(void) { return CALL() == 7 ? 0 : 1; }
