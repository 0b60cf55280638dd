#include <cstring>
#include <thread>

#include "kernels.hpp"

/* The first calls all race to resolve the function. */
bool threads_agree()
{
    std::vector<std::vector<int>> lists(8, std::vector<int>(100));
    std::vector<std::thread> threads;
    for (auto &list : lists)
        threads.emplace_back([&list] { KAON_CALL(kernels::fill)(list, 3); });
    for (auto &thread : threads)
        thread.join();
    for (auto &list : lists)
        if (list != std::vector<int>(100, 3))
            return false;
    return !std::strcmp(KAON_CALL(kernels::plain)(), "plain") && !std::strcmp(KAON_CHOSEN(kernels::plain), "baseline");
}
