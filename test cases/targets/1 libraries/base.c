#include "parts.h"

int base(void) { return 7; }
