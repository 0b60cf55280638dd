#pragma once

#include <kaon_cpu.h>

#include "step.dispatch.h"

KAON_DECLARE(unsigned, step, (unsigned value));
