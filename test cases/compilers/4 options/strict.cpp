#if __cplusplus != 201703L || defined __cpp_exceptions || defined __cpp_rtti || defined NDEBUG
#error an option did not reach the compiler
#endif

extern "C" int zero() { return 0; }
