#include "parts.h"

int middle(void) { return base(); }
