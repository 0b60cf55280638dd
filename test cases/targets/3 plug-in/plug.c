int from_loader(void);

int helper(void) { return from_loader(); }

__attribute__((visibility("default"))) int entry(void) { return helper(); }
