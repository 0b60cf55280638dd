%include "double.inc"

section .data
global second
second: dd DOUBLE(STEP)

section .note.GNU-stack noalloc noexec nowrite progbits
