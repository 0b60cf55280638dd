/* Times a dispatched call against a call of the same function through a pointer, in interleaved rounds. */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "step.h"

enum { CALLS = 2000000, ROUNDS = 51 };

/* Not static, so that it is read at each call, as a library's pointer would be. */
step_function *pointer;

__attribute__((noinline)) static unsigned through_pointer(void)
{
    unsigned value = 0;
    for (int i = 0; i < CALLS; i++)
        value = pointer(value);
    return value;
}

__attribute__((noinline)) static unsigned dispatched(void)
{
    unsigned value = 0;
    for (int i = 0; i < CALLS; i++)
        value = KAON_CALL(step)(value);
    return value;
}

static double nanoseconds_per_call(unsigned (*loop)(void))
{
    struct timespec start, end;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &start);
    if (loop() != CALLS)
        abort();
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &end);
    return ((double)(end.tv_sec - start.tv_sec) * 1e9 + (double)(end.tv_nsec - start.tv_nsec)) / CALLS;
}

static int ascending(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

/* Prints the median and the quartiles, and gives the median. */
static double report(const char *label, double *times)
{
    qsort(times, ROUNDS, sizeof *times, ascending);
    printf("%s: %.3f ns (quartiles %.3f to %.3f)\n", label, times[ROUNDS / 2], times[ROUNDS / 4], times[ROUNDS * 3 / 4]);
    return times[ROUNDS / 2];
}

int main(void)
{
    double pointer_times[ROUNDS], dispatched_times[ROUNDS];

    pointer = KAON_CALL(step);
    for (int round = 0; round < ROUNDS; round++) {
        pointer_times[round] = nanoseconds_per_call(through_pointer);
        dispatched_times[round] = nanoseconds_per_call(dispatched);
    }
    double plain = report("function pointer", pointer_times);
    double ours = report("dispatched call", dispatched_times);
    printf("ratio: %.3f\n", ours / plain);
    return 0;
}
