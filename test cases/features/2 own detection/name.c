#include "variant.h"

#if !defined(PASSED_ON) || !defined(MY_HAVE_BASE)
#error "an argument was lost"
#endif

int VARIANT(level)(void)
{
#ifdef MY_HAVE_FUSED
    return LEVEL + 10;
#else
    return LEVEL;
#endif
}

/* Every variant has a copy, and the linker must keep the baseline's. */
__attribute__((weak)) int shared_copy(void) { return LEVEL; }
