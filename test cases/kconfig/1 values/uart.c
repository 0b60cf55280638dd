int uart(void) { return 0; }
