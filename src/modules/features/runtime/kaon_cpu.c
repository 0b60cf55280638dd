/* Finds out what the CPU has. Written by kaon's features module; edits will be lost. It is both C and C++. */
#define KAON_CPU_NOT_BASELINE
#include "kaon_cpu.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

/* A set of features: one bit for each row of the table. */
typedef uint64_t feature_set;

#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>

enum { LEAF1_ECX, LEAF1_EDX, LEAF7_EBX, LEAF7_ECX, LEAF7_EDX, LEAF7_1_EAX, EXTENDED_ECX, XCR0, WORD_COUNT };

static void read_words(uint32_t *words)
{
    const uint32_t osxsave = 1u << 27;
    uint32_t last_subleaf = 0, a, b, c, d;

    __get_cpuid(1, &a, &b, &words[LEAF1_ECX], &words[LEAF1_EDX]);
    __get_cpuid_count(7, 0, &last_subleaf, &words[LEAF7_EBX], &words[LEAF7_ECX], &words[LEAF7_EDX]);
    if (last_subleaf >= 1)
        __get_cpuid_count(7, 1, &words[LEAF7_1_EAX], &b, &c, &d);
    __get_cpuid(0x80000001, &a, &b, &words[EXTENDED_ECX], &d);
    /* XGETBV is itself illegal unless the system has turned XSAVE on. */
    if (words[LEAF1_ECX] & osxsave)
        __asm__ __volatile__("xgetbv" : "=a"(words[XCR0]), "=d"(d) : "c"(0));
}
#else
#include <sys/auxv.h>

enum { HWCAP, HWCAP2, WORD_COUNT };

static void read_words(uint32_t *words)
{
    words[HWCAP] = (uint32_t)getauxval(AT_HWCAP);
    words[HWCAP2] = (uint32_t)getauxval(AT_HWCAP2);
}
#endif

struct feature {
    const char *name;
    /* Itself, and all that it implies. */
    feature_set needs;
    struct {
        int word;
        uint32_t mask;
    } bits[2];
};

static const struct feature features[] = {
/* KAON_FEATURE_TABLE */
    {NULL, 0, {{0, 0}, {0, 0}}}};

static const char *const foreign_names[] = {
/* KAON_FOREIGN_NAMES */
    NULL};

/* The linker defines these. */
#ifdef __cplusplus
extern "C" {
#endif
extern const char __start_kaon_cpu_baseline[] __attribute__((visibility("hidden")));
extern const char __stop_kaon_cpu_baseline[] __attribute__((visibility("hidden")));
#ifdef __cplusplus
}
#endif

/* Keeps the section, and so its bounds, in every program. Like each piece of it, this has an even size. */
__attribute__((KAON_KEPT_, section("kaon_cpu_baseline"))) static const char no_needs[] = " ";

enum { UNKNOWN, UNUSABLE, USABLE };
static unsigned char answers[sizeof features / sizeof features[0]];

static int is_named(const char *name, const char *text, size_t length)
{
    return strlen(name) == length && strncasecmp(name, text, length) == 0;
}

static int find_feature(const char *text, size_t length)
{
    int row;
    for (row = 0; features[row].name; row++)
        if (is_named(features[row].name, text, length))
            return row;
    return -1;
}

static int is_foreign(const char *text, size_t length)
{
    const char *const *name = foreign_names;
    while (*name && !is_named(*name, text, length))
        name++;
    return *name != NULL;
}

static feature_set only(int row)
{
    return (feature_set)1 << row;
}

/* The features whose own bits are set, whatever they imply. */
static feature_set reported_features(void)
{
    uint32_t words[WORD_COUNT] = {0};
    feature_set reported = 0;
    int row;

    read_words(words);
    for (row = 0; features[row].name; row++) {
        const struct feature *feature = &features[row];
        if (!(feature->bits[0].mask & ~words[feature->bits[0].word]) &&
            !(feature->bits[1].mask & ~words[feature->bits[1].word]))
            reported |= only(row);
    }
    return reported;
}

static feature_set baseline_features(void)
{
    const char *text = __start_kaon_cpu_baseline;
    feature_set baseline = 0;

    while (text < __stop_kaon_cpu_baseline) {
        size_t length = strcspn(text, " ");
        int row = find_feature(text, length);
        if (row >= 0)
            baseline |= features[row].needs;
        text += length + 1;
    }
    return baseline;
}

static feature_set disabled_features(int warn)
{
    static const char separators[] = ", \t";
    const char *text = getenv("KAON_CPU_DISABLE");
    feature_set disabled = 0;

    while (text && *(text += strspn(text, separators))) {
        size_t length = strcspn(text, separators);
        int row = find_feature(text, length);
        if (row >= 0) {
            disabled |= only(row);
            if (warn && (baseline_features() & only(row)))
                fprintf(stderr, "KAON_CPU_DISABLE: the baseline still uses %s\n", features[row].name);
        } else if (is_named("all", text, length)) {
            disabled = ~(feature_set)0;
        } else if (warn && !is_foreign(text, length)) {
            fprintf(stderr, "KAON_CPU_DISABLE: there is no feature '%.*s'\n", (int)length, text);
        }
        text += length;
    }
    return disabled;
}

/* Each answer stands alone and never changes, so a thread that gets here early does no harm. */
static void detect(feature_set reported, int warn)
{
    feature_set allowed = reported & ~disabled_features(warn);
    int row;
    for (row = 0; features[row].name; row++)
        __atomic_store_n(&answers[row], (features[row].needs & ~allowed) ? UNUSABLE : USABLE, __ATOMIC_RELAXED);
}

static int list_missing(feature_set reported, char *names, size_t size)
{
    feature_set missing = baseline_features() & ~reported;
    size_t used = 0;
    int row, count = 0;

    if (size > 0)
        names[0] = '\0';
    for (row = 0; features[row].name; row++) {
        size_t length = strlen(features[row].name);
        if (!(missing & only(row)))
            continue;
        if (used + (used > 0) + length < size) {
            if (used > 0)
                names[used++] = ' ';
            memcpy(names + used, features[row].name, length + 1);
            used += length;
        }
        count++;
    }
    return count;
}

/* These are weak, as two static libraries that are linked whole may each bring a copy. */
__attribute__((weak)) int kaon_cpu_has(const char *feature)
{
    int row = find_feature(feature, strlen(feature));
    if (row < 0)
        return 0;
    if (__atomic_load_n(&answers[row], __ATOMIC_RELAXED) == UNKNOWN)
        detect(reported_features(), 0);
    return __atomic_load_n(&answers[row], __ATOMIC_RELAXED) == USABLE;
}

__attribute__((weak)) int kaon_cpu_missing(char *names, size_t size)
{
    return list_missing(reported_features(), names, size);
}

__attribute__((weak)) void kaon_cpu_fail_(const char *function)
{
    fprintf(stderr, "This CPU can run no variant of %s(), which was built without a baseline.\n", function);
    abort();
}

/* 101 is the first priority that programs may use, so this runs before their own constructors. */
__attribute__((constructor(101))) static void start(void)
{
    feature_set reported = reported_features();
#ifndef KAON_CPU_NEVER_EXIT
    char names[512];
    if (list_missing(reported, names, sizeof names) > 0) {
        fprintf(stderr, "This program was built for CPU features that this machine lacks: %s\n", names);
        /* exit() would run destructors, which may use those features. */
        _exit(1);
    }
#endif
    detect(reported, 1);
}
