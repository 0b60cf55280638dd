  .data
  .globl assembled
assembled:
  .byte FROM_PROJECT
  .section .note.GNU-stack, "", %progbits
