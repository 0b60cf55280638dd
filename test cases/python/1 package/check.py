import sides

assert sides.limited_api == 0x03070000
