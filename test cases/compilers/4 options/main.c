#if __STDC_VERSION__ != 199901L || !defined NDEBUG
#error an override did not reach the compiler
#endif

int zero(void);

int main(void) { return zero(); }
