#include "step.h"

/* Does next to nothing, so that the call is all there is to measure. */
unsigned KAON_DEFINE(step)(unsigned value)
{
    return value + 1;
}
