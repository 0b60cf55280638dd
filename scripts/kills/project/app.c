#include <stdio.h>
#include <stdlib.h>

#include "autoconf.h"
#include "command.h"
#include "config.h"
#include "postconf.h"
#include "sub.h"

int main(int argc, char **argv) {
  printf("%d %d %d %d %d %d %s %s\n", IN_ARGUMENT, IN_HEADER, IN_COMMAND, IN_POSTCONF, IN_SUBPROJECT, CONFIG_ROUND, KEPT,
         FROM_ENVIRONMENT);
  return argc > 1 && atoi(argv[1]) != IN_ARGUMENT;
}
