enum { NATIVE_STEP = STEP };

double root(double value);
double step(double value);
