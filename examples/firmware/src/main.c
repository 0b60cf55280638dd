#include <stdio.h>

#include "firmware.h"

int main(void) {
  printf("%s on %s, flash at %#x\n", CONFIG_GREETING, board_name, CONFIG_FLASH_BASE);
  fflush(stdout);
  int32_t temperature = control_temperature();
  printf("temperature: %d tenths of a degree, from %d readings\n", (int)temperature, CONFIG_SAMPLE_COUNT);
#ifdef CONFIG_RADIO
  radio_send(temperature);
#endif
  return control_flash_base() == CONFIG_FLASH_BASE ? 0 : 1;
}
