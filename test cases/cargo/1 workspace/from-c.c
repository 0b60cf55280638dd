int scaled_root(double square);

int main(void) { return scaled_root(9) != 21; }
