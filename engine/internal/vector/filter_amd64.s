// Filter's kernel. One VPTEST answers for both phases, and the result is
// stored without a branch, which would be mispredicted at every hit.

#include "textflag.h"

// func filterAVX2(set, table *uint64, stride int, found *uint32, rows int) int
TEXT ·filterAVX2(SB), NOSPLIT, $0-48
	MOVQ    set+0(FP), AX
	VMOVDQU (AX), Y0
	MOVQ    table+8(FP), SI
	MOVQ    stride+16(FP), R8
	MOVQ    found+24(FP), DI
	MOVQ    rows+32(FP), R9
	SHLQ    $3, R8
	ADDQ    R9, R9
	XORQ    BX, BX // twice the row's number
	XORQ    CX, CX // rows found

row:
	XORL    AX, AX
	XORL    DX, DX
	VMOVDQU (SI), Y1
	VPTEST  Y0, Y1 // zero: all 0 on the set; carry: all 1
	SETEQ   AX
	SETLS   DX
	ADDL    BX, AX
	MOVL    AX, (DI)(CX*4)
	ADDQ    DX, CX
	ADDQ    R8, SI
	ADDQ    $2, BX
	CMPQ    BX, R9
	JB      row

	MOVQ CX, ret+40(FP)
	VZEROUPPER
	RET
