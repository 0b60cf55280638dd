#include <string.h>

#include HEADER

#if !CONFIG_DEBUG || defined CONFIG_UNUSED || defined CONFIG_DEPTH || defined CONFIG_SPI || !CONFIG_SPI_MODULE
#error wrong macros
#endif

int uart(void);

int main(void) {
  return strcmp(CONFIG_NAME, "say \"hi\" \\n ?" "?/ $HOME é") || CONFIG_BASE != 0xffff000000000001 || CONFIG_OFFSET != -3 || uart();
}
