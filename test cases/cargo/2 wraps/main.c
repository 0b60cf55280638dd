int tally(void);

int main(void) { return tally() != 12; }
