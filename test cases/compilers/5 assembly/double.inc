%define DOUBLE(n) (2 * n)
