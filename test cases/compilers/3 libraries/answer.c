double answer(void) { return 1764; }
