int kernel(void);

int main(void) { return kernel(); }
