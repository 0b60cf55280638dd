bool threads_agree();

int main() { return threads_agree() ? 0 : 1; }
