#include "copied/qux.h"
#include "gen/bar/config.h"
#include "gen/baz/config.h"
#include "gen/foo/config.h"
#include "tree/deep/leaf.h"

int main(void) { return FOO + BAR + BAZ + TREE + QUX != 31; }
