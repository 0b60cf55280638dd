#include <stdio.h>

#include "banner.h"

int main(void) {
  return fputs(banner, stdout) < 0;
}
