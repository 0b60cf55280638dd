#include <kaon_cpu.h>
#include <vector>

namespace kernels {
#include "fill.h"
KAON_DECLARE(void, fill, (std::vector<int> &items, int value));
#include "plain.h"
KAON_DECLARE(const char *, plain, ());
}
