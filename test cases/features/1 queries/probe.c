#include "probe.h"

int main(void) { return 0; }
