	.data
	.globl first
first:	.long FIRST
	.section .note.GNU-stack, "", @progbits
