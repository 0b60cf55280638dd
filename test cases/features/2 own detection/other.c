#include "variant.h"

int VARIANT(other)(void) { return 7; }
