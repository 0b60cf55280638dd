#pragma once

#include <kaon_cpu.h>
#include <stdint.h>

#include "dot.dispatch.h"

KAON_DECLARE(int32_t, dot, (const int8_t *a, const int8_t *b, size_t count));
