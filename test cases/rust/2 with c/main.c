#include "api.h"

int main(void) { return api_compute(16) != 21; }
