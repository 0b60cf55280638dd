#define PASTE(name, target) name##_##target
#define SUFFIXED(name, target) PASTE(name, target)
#ifdef MY_MTARGETS_BASELINE
#define VARIANT(name) name
#else
#define VARIANT(name) SUFFIXED(name, MY_MTARGETS_CURRENT)
#endif
