// addToGo of series.go in AVX, for 26 terms in columns of 28. It rounds as that does.

#include "textflag.h"

#define ADD(offset, sum) VMULPD offset(SI), Y7, Y8; VADDPD Y8, sum, sum
#define PUT(offset, factor, sum) VMULPD factor, sum, sum; VADDPD offset(DI), sum, sum; VMOVUPD sum, offset(DI)

// func addToAVX(m *matrix, dst *series, factor float64, x *series)
TEXT ·addToAVX(SB), NOSPLIT, $0-32
	MOVQ m+0(FP), SI
	MOVQ dst+8(FP), DI
	MOVQ x+24(FP), DX
	XORQ AX, AX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6

column:
	VBROADCASTSD (DX)(AX*8), Y7
	ADD(0, Y0)
	ADD(32, Y1)
	ADD(64, Y2)
	ADD(96, Y3)
	ADD(128, Y4)
	ADD(160, Y5)
	ADD(192, Y6)
	ADDQ $224, SI
	INCQ AX
	CMPQ AX, $26
	JLT  column

	VBROADCASTSD factor+16(FP), Y7
	PUT(0, Y7, Y0)
	PUT(32, Y7, Y1)
	PUT(64, Y7, Y2)
	PUT(96, Y7, Y3)
	PUT(128, Y7, Y4)
	PUT(160, Y7, Y5)
	PUT(192, X7, X6)
	VZEROUPPER
	RET
