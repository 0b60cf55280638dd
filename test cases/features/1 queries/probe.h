#ifndef KEPT
#error "the feature gave no arguments"
#endif
