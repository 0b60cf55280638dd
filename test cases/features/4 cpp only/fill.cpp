#include "kernels.hpp"

void kernels::KAON_DEFINE(fill)(std::vector<int> &items, int value)
{
    for (int &item : items)
        item = value;
}
