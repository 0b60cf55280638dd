extern int first, second;

int main(void) { return first + second == 42 ? 0 : 1; }
