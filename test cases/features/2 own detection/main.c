#include <assert.h>

static int has_BASE = 1, has_WIDE, has_FUSED;
int shared_copy(void);

#define HAS(feature) has_##feature
#define DECLARE(usable, target, name) int name##_##target(void);
#define DECLARE_BASELINE(name) int name(void);
#define TRY(usable, target, name) usable ? name##_##target() :
#define TRY_BASELINE(name) name()
#define DISPATCHED(name) \
    MY_MTARGETS_CONF_DISPATCH(HAS, DECLARE, name) \
    MY_MTARGETS_CONF_BASELINE(DECLARE_BASELINE, name) \
    static int best_##name(void) \
    { \
        return MY_MTARGETS_CONF_DISPATCH(HAS, TRY, name) MY_MTARGETS_CONF_BASELINE(TRY_BASELINE, name); \
    }

#include "name.h"
DISPATCHED(level)
#include "deep/other.h"
DISPATCHED(other)

int main(void)
{
    assert(best_level() == 1);
    has_WIDE = 1;
    assert(best_level() == 2);
    has_FUSED = 1;
    assert(best_level() == 12);
    assert(best_other() == 7);
    assert(shared_copy() == 1);
    return 0;
}
