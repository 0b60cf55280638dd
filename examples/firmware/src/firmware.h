#pragma once

#include <stdint.h>

#include "autoconf.h"

/* From the board. The sensors are simulated, so that the example runs on any computer. */
extern const char board_name[];
int32_t board_read_sensor(void);

/* From control.rs. */
int32_t control_temperature(void);
uint32_t control_flash_base(void);

void radio_send(int32_t temperature);
