#pragma once

#include <kaon_cpu.h>
#include <stdint.h>

#include "dot.dispatch.h"

KAON_DECLARE(uint32_t, dot, (const uint32_t *a, const uint32_t *b, size_t count));
