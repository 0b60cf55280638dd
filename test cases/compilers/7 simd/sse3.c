#ifndef __SSE3__
#error SSE3 is off
#endif

int kernel(void) { return RESULT; }
