#include "kernels.hpp"

const char *kernels::KAON_DEFINE(plain)() { return "plain"; }
