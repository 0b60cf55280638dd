#include "api/core.h"

int main(void) { return core(); }
