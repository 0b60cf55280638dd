double step(double value) { return value + STEP; }
