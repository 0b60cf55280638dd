#include <stdio.h>
#include <time.h>

#include "dot.h"

enum { COUNT = 2047, BATCH = 64, ROUNDS = 8 };

static _Alignas(64) uint32_t a[COUNT], b[COUNT];

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

/* The best of a few short rounds, as interruptions only ever add time. */
static double seconds_per_call(dot_function *call)
{
    double best = 1;
    for (int round = 0; round < ROUNDS; round++) {
        double start = now(), elapsed;
        int calls = 0;
        do {
            for (int i = 0; i < BATCH; i++, calls++)
                call(a, b, COUNT);
            elapsed = now() - start;
        } while (elapsed < 0.002);
        if (elapsed / calls < best)
            best = elapsed / calls;
    }
    return best;
}

int main(void)
{
    for (int i = 0; i < COUNT; i++) {
        a[i] = (uint32_t)(i * 37 % 255);
        b[i] = (uint32_t)(i * 101 % 251);
    }

    /* This is all that a program needs. The rest tries each variant by hand. */
    uint32_t result = KAON_CALL(dot)(a, b, COUNT);

    int targets = 0, agree = 1;
    printf("Built:");
    for (; KAON_VARIANT(dot, targets).target; targets++)
        printf(" %s", KAON_VARIANT(dot, targets).target);
    printf("\nThis CPU chose: %s\n\n", KAON_CHOSEN(dot));

    double baseline = 0;
    printf("%-12s %10s %12s %9s\n", "target", "result", "ns per call", "speed");
    for (int index = targets - 1; index >= 0; index--) {
        dot_variant variant = KAON_VARIANT(dot, index);
        if (!variant.call) {
            printf("%-12s %33s\n", variant.target, "not on this CPU");
            continue;
        }
        uint32_t own = variant.call(a, b, COUNT);
        double seconds = seconds_per_call(variant.call);
        if (index == targets - 1)
            baseline = seconds;
        agree &= own == result;
        printf("%-12s %10lu %12.0f %8.2fx\n", variant.target, (unsigned long)own, seconds * 1e9, baseline / seconds);
    }
    puts(agree ? "\nAll targets give the same result." : "\nThe targets DISAGREE.");
    return !agree;
}
