#include "left/value.h"
#include "right/value.h"

int base_scaled(void);
int made(void);

int main(void) { return base_scaled() + made() + LEFT + RIGHT != 327; }
