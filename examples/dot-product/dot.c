#include "dot.h"

/* Compiled once for each target, and vectorized with whatever that target has. */
int32_t KAON_DEFINE(dot)(const int8_t *a, const int8_t *b, size_t count)
{
    int32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}
