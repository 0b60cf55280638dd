/* Run-time CPU dispatch for C and C++. Written by kaon's features module; edits will be lost.
 *
 *     #include <kaon_cpu.h>
 *     #include "sum.dispatch.h"                        the header of features.multi_targets()
 *     KAON_DECLARE(int, sum, (const int *, int));
 *
 *     int KAON_DEFINE(sum)(const int *items, int count) { ... }      in the multi-target source
 *     total = KAON_CALL(sum)(items, count);                          anywhere
 */
#ifndef KAON_CPU_H
#define KAON_CPU_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each program and shared library has its own copy of the library. */
#pragma GCC visibility push(hidden)

/* Whether the CPU and the system have a feature of the catalogue, and KAON_CPU_DISABLE has not turned it off. */
int kaon_cpu_has(const char *feature);

/* Counts the baseline features that the CPU lacks, and writes as many of their names as fit. */
int kaon_cpu_missing(char *names, size_t size);

__attribute__((noreturn)) void kaon_cpu_fail_(const char *function);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

/* The name under which this compilation defines a function: sum_AVX2, or sum_baseline. */
#ifdef MTARGETS_CURRENT
#define KAON_DEFINE(name) KAON_JOIN_(name##_, MTARGETS_CURRENT)
#else
#define KAON_DEFINE(name) name##_baseline
#endif

/* The best variant for this CPU, as a function pointer. */
#define KAON_CALL(name) (name##_resolved_())

/* The name of the target that KAON_CALL uses, or NULL when there is none that this CPU can run. */
#define KAON_CHOSEN(name) (name##_best_().target)

/* The variant at an index, best first, as a `name_variant`. Its `call` is NULL when this CPU cannot run it, and
 * past the last one so is its `target`. */
#define KAON_VARIANT(name, index) (name##_variant_at_(index))

/* Declares a function for the targets of the dispatch header that was included last.
 * Threads that race to resolve it store the same pointer, so they need no lock and no ordering. */
#define KAON_DECLARE(result, name, parameters) \
    typedef result name##_function parameters; \
    MTARGETS_CONF_DISPATCH(KAON_HAS_, KAON_PROTOTYPE_, name) \
    MTARGETS_CONF_BASELINE(KAON_BASELINE_PROTOTYPE_, name) \
    typedef struct { \
        const char *target; \
        name##_function *call; \
    } name##_variant; \
    __attribute__((unused)) static name##_variant name##_variant_at_(int kaon_index) \
    { \
        name##_variant kaon_variant = {NULL, NULL}; \
        MTARGETS_CONF_DISPATCH(KAON_HAS_, KAON_OFFER_, name) \
        MTARGETS_CONF_BASELINE(KAON_BASELINE_OFFER_, name) \
        (void)kaon_index; \
        return kaon_variant; \
    } \
    __attribute__((unused, cold, noinline)) static name##_variant name##_best_(void) \
    { \
        int kaon_index = 0; \
        name##_variant kaon_variant; \
        do \
            kaon_variant = name##_variant_at_(kaon_index++); \
        while (kaon_variant.target && !kaon_variant.call); \
        return kaon_variant; \
    } \
    __attribute__((unused, always_inline)) static __inline__ name##_function *name##_resolved_(void) \
    { \
        static name##_function *kaon_resolved; \
        name##_function *kaon_call = __atomic_load_n(&kaon_resolved, __ATOMIC_RELAXED); \
        if (__builtin_expect(!kaon_call, 0)) { \
            kaon_call = name##_best_().call; \
            if (!kaon_call) \
                kaon_cpu_fail_(#name); \
            __atomic_store_n(&kaon_resolved, kaon_call, __ATOMIC_RELAXED); \
        } \
        return kaon_call; \
    } \
    struct kaon_takes_the_semicolon_

#define KAON_PASTE_(left, right) left##right
#define KAON_JOIN_(left, right) KAON_PASTE_(left, right)
#define KAON_HAS_(feature) kaon_cpu_has(#feature)
#define KAON_PROTOTYPE_(usable, suffix, name) name##_function name##_##suffix;
#define KAON_BASELINE_PROTOTYPE_(name) KAON_PROTOTYPE_(1, baseline, name)
#define KAON_BASELINE_OFFER_(name) KAON_OFFER_(1, baseline, name)
#define KAON_OFFER_(usable, suffix, name) \
    if (kaon_index-- == 0) { \
        kaon_variant.target = #suffix; \
        if (usable) \
            kaon_variant.call = name##_##suffix; \
    }

#ifndef MTARGETS_CONF_DISPATCH
#define MTARGETS_CONF_DISPATCH _Pragma("GCC error \"include the header of features.multi_targets() first\"")
#endif

#if defined(__has_attribute) && __has_attribute(retain)
#define KAON_KEPT_ used, retain
#else
#define KAON_KEPT_ used
#endif

/* Outside a dispatched target, whatever the compiler may use is part of the baseline. This is recorded as data,
 * which the linker gathers, because code that was compiled here might itself be illegal on the CPU. */
#if !defined(MTARGETS_CURRENT) && !defined(KAON_CPU_NOT_BASELINE)
__attribute__((KAON_KEPT_, section("kaon_cpu_baseline"))) static const char kaon_cpu_needs_[] = " "
/* KAON_ENABLED_FEATURES */
    ;

/* Links the check in, even when no function is dispatched. */
__attribute__((used)) static int (*const kaon_cpu_check_)(char *, size_t) = kaon_cpu_missing;
#endif

#endif
