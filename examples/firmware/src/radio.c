#include <stdio.h>

#include "firmware.h"

void radio_send(int32_t temperature) {
  printf("radio: sent %d on channel %d\n", (int)temperature, CONFIG_RADIO_CHANNEL);
}
