//go:build !purego

#include "textflag.h"

// Each loop's specification is its Go version in cells.go. Lengths are positive multiples of 8.
// SI points at the costs, AX is the index, and Y8 and Y9 are the span's ends.

#define LESS $0x11
#define GREATER $0x1e

// WITHIN loads four costs into Y0, and sets all bits of Y1 where the span holds them.
#define WITHIN(offset) \
	VMOVUPD offset(SI)(AX*8), Y0 \
	VCMPPD  GREATER, Y8, Y0, Y1  \
	VCMPPD  LESS, Y9, Y0, Y2     \
	VANDPD  Y2, Y1, Y1

// func countWithinAVX2(counts []int32, costs []float64, above, below float64)
TEXT ·countWithinAVX2(SB), NOSPLIT, $0-64
	MOVQ         counts_base+0(FP), DI
	MOVQ         costs_base+24(FP), SI
	MOVQ         costs_len+32(FP), CX
	VBROADCASTSD above+48(FP), Y8
	VBROADCASTSD below+56(FP), Y9
	XORQ         AX, AX

loop:
	PREFETCHT0 4096(SI)(AX*8)
	WITHIN(0)
	VMOVAPD    Y1, Y3
	WITHIN(32)

	// Narrow the eight masks to 32 bits, in order. All bits set are -1.
	VSHUFPS    $0x88, Y1, Y3, Y1
	VPERMPD    $0xd8, Y1, Y1
	VMOVDQU    (DI)(AX*4), Y0
	VPSUBD     Y1, Y0, Y0
	VMOVDQU    Y0, (DI)(AX*4)
	ADDQ       $8, AX
	CMPQ       AX, CX
	JLT        loop
	VZEROUPPER
	RET

// Y10 is the sign, and Y11 is +Inf.
#define NET(offset, least) \
	WITHIN(offset)                     \
	VMULPD    Y10, Y0, Y0              \
	VSUBPD    offset(DI)(AX*8), Y0, Y0 \
	VBLENDVPD Y1, Y0, Y11, Y0          \
	VMINPD    least, Y0, least

// func leastNetAVX2(costs, prices []float64, sign, above, below float64) float64
TEXT ·leastNetAVX2(SB), NOSPLIT, $0-80
	MOVQ         costs_base+0(FP), SI
	MOVQ         costs_len+8(FP), CX
	MOVQ         prices_base+24(FP), DI
	VBROADCASTSD sign+48(FP), Y10
	VBROADCASTSD above+56(FP), Y8
	VBROADCASTSD below+64(FP), Y9
	MOVQ         $0x7ff0000000000000, AX
	VMOVQ        AX, X11
	VBROADCASTSD X11, Y11
	VMOVAPD      Y11, Y4
	VMOVAPD      Y11, Y5
	XORQ         AX, AX

loop:
	PREFETCHT0   4096(SI)(AX*8)
	NET(0, Y4)
	NET(32, Y5)
	ADDQ         $8, AX
	CMPQ         AX, CX
	JLT          loop
	VMINPD       Y5, Y4, Y4
	VEXTRACTF128 $1, Y4, X5
	VMINPD       X5, X4, X4
	VPERMILPD    $1, X4, X5
	VMINSD       X5, X4, X4
	VMOVSD       X4, ret+72(FP)
	VZEROUPPER
	RET
