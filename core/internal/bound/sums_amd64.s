// The loops of sums.go in AVX. They round as those do, term by term.

#include "textflag.h"

// func sumRowsAVX(rows []entry, values, sizes *float64, stride int, x []entry)
TEXT ·sumRowsAVX(SB), NOSPLIT, $0-72
	MOVQ rows_base+0(FP), DI
	MOVQ rows_len+8(FP), R8
	MOVQ values+24(FP), SI
	MOVQ sizes+32(FP), DX
	MOVQ stride+40(FP), R9
	MOVQ x_len+56(FP), CX

row:
	MOVQ   x_base+48(FP), BX
	XORQ   AX, AX
	VXORPD Y0, Y0, Y0        // terms 0 to 3
	VXORPD X1, X1, X1        // term 4 and the envelope

sample:
	VBROADCASTSD (SI)(AX*8), Y2
	VMOVHPD      (DX)(AX*8), X2, X3
	VMULPD       (BX), Y2, Y2
	VMULPD       32(BX), X3, X3
	VADDPD       Y2, Y0, Y0
	VADDPD       X3, X1, X1
	ADDQ         $48, BX
	INCQ         AX
	CMPQ         AX, CX
	JLT          sample

	VMOVUPD Y0, (DI)
	VMOVUPD X1, 32(DI)
	ADDQ    $48, DI
	LEAQ    (SI)(R9*8), SI
	LEAQ    (DX)(R9*8), DX
	DECQ    R8
	JNZ     row
	VZEROUPPER
	RET

// func sumColumnAVX(out *sums, y *entry, rows []entry)
TEXT ·sumColumnAVX(SB), NOSPLIT, $0-40
	MOVQ   out+0(FP), DI
	MOVQ   y+8(FP), SI
	MOVQ   rows_base+16(FP), BX
	MOVQ   rows_len+24(FP), CX
	VXORPD Y0, Y0, Y0           // terms[0][0:4]
	VXORPD Y1, Y1, Y1           // terms[1][0:4]
	VXORPD Y2, Y2, Y2           // terms[2][0:4]
	VXORPD X3, X3, X3           // terms[3][0:2]
	VXORPD X4, X4, X4           // terms[4][0] and size
	VXORPD X5, X5, X5           // terms[0][4]

next:
	VMOVUPD      (BX), Y6
	VBROADCASTSD (SI), Y7
	VBROADCASTSD 8(SI), Y8
	VBROADCASTSD 16(SI), Y9
	VMOVDDUP     24(SI), X10
	VMOVHPD      40(BX), X6, X11
	VMULSD       32(BX), X7, X12
	VMULPD       Y6, Y7, Y7
	VMULPD       Y6, Y8, Y8
	VMULPD       Y6, Y9, Y9
	VMULPD       X6, X10, X10
	VMULPD       32(SI), X11, X11
	VADDPD       Y7, Y0, Y0
	VADDPD       Y8, Y1, Y1
	VADDPD       Y9, Y2, Y2
	VADDPD       X10, X3, X3
	VADDPD       X11, X4, X4
	VADDSD       X12, X5, X5
	ADDQ         $48, SI
	ADDQ         $48, BX
	DECQ         CX
	JNZ          next

	VMOVUPD      Y0, (DI)
	VMOVSD       X5, 32(DI)
	VMOVUPD      Y1, 40(DI)
	VMOVUPD      X2, 80(DI)
	VEXTRACTF128 $1, Y2, X2
	VMOVSD       X2, 96(DI)
	VMOVUPD      X3, 120(DI)
	VMOVSD       X4, 160(DI)
	VMOVHPD      X4, 200(DI)
	VZEROUPPER
	RET
