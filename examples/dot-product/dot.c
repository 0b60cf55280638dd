#include "dot.h"

/* Compiled once for each target, and vectorized with whatever that target has. */
uint32_t KAON_DEFINE(dot)(const uint32_t *a, const uint32_t *b, size_t count)
{
    uint32_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += a[i] * b[i];
    return sum;
}
