// Sixteen sums in AVX. They round as those of sumEights do, term by term.

#include "textflag.h"

// func sumAVX(dst *[16]float64, v *float64, stride int, weights []float64)
TEXT ·sumAVX(SB), NOSPLIT, $0-48
	MOVQ   dst+0(FP), DI
	MOVQ   v+8(FP), SI
	MOVQ   stride+16(FP), DX
	MOVQ   weights_base+24(FP), BX
	MOVQ   weights_len+32(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3

weight:
	VBROADCASTSD (BX), Y4
	VMULPD       (SI), Y4, Y5
	VMULPD       32(SI), Y4, Y6
	VMULPD       64(SI), Y4, Y7
	VMULPD       96(SI), Y4, Y4
	VADDPD       Y5, Y0, Y0
	VADDPD       Y6, Y1, Y1
	VADDPD       Y7, Y2, Y2
	VADDPD       Y4, Y3, Y3
	ADDQ         $8, BX
	LEAQ         (SI)(DX*8), SI
	DECQ         CX
	JNZ          weight

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VZEROUPPER
	RET
