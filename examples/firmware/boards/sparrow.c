#include "firmware.h"

const char board_name[] = "sparrow";

int32_t board_read_sensor(void) {
  static int32_t drift;
  return 190 + drift++;
}
