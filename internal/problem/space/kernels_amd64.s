//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// Each kernel's specification is its Go twin in kernels.go. A block's eight sums lie in Y0 and Y1.

// AXES runs over a point at SI, of CX coordinates. It has gaps put the eight gaps from Y2 in Y3 and Y4,
// and term turn each into what is added.
#define AXES(loop, gaps, term) \
	VXORPD       Y0, Y0, Y0     \
	VXORPD       Y1, Y1, Y1     \
	XORQ         AX, AX         \
loop:                           \
	VBROADCASTSD (SI)(AX*8), Y2 \
	gaps                        \
	term(Y3)                    \
	term(Y4)                    \
	VADDPD       Y3, Y0, Y0     \
	VADDPD       Y4, Y1, Y1     \
	INCQ         AX             \
	CMPQ         AX, CX         \
	JLT          loop

#define SQUARE(y) VMULPD y, y, y
#define MAGNITUDE(y) VANDPD Y7, y, y
#define AS_IT_IS(y)

#define POINT_GAPS \
	VSUBPD (BX), Y2, Y3   \
	VSUBPD 32(BX), Y2, Y4 \
	ADDQ   $64, BX

#define BOX_GAP(offset, y) \
	VMOVUPD offset(BX), y      \
	VSUBPD  Y2, y, y           \
	VSUBPD  offset(DX), Y2, Y5 \
	VMAXPD  Y5, y, y           \
	VMAXPD  Y7, y, y

#define BOX_GAPS \
	BOX_GAP(0, Y3)  \
	BOX_GAP(32, Y4) \
	ADDQ $64, BX    \
	ADDQ $64, DX

TEXT ·addGapsAVX2(SB), NOSPLIT, $0-64
	MOVBQZX  form+0(FP), R8
	MOVQ     point_base+8(FP), SI
	MOVQ     point_len+16(FP), CX
	MOVQ     blocks+32(FP), BX
	MOVQ     distances_base+40(FP), DI
	MOVQ     distances_len+48(FP), DX
	VPCMPEQQ Y7, Y7, Y7
	VPSRLQ   $1, Y7, Y7

block:
	CMPQ    R8, $const_Absolute
	JEQ     absolute
	AXES(squares, POINT_GAPS, SQUARE)
	CMPQ    R8, $const_Root
	JNE     store
	VSQRTPD Y0, Y0
	VSQRTPD Y1, Y1

store:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	ADDQ    $64, DI
	SUBQ    $8, DX
	JGT     block
	VZEROUPPER
	RET

absolute:
	AXES(magnitudes, POINT_GAPS, MAGNITUDE)
	JMP store

TEXT ·addBoxGapsAVX2(SB), NOSPLIT, $0-56
	MOVBQZX form+0(FP), R8
	MOVQ    point_base+8(FP), SI
	MOVQ    point_len+16(FP), CX
	MOVQ    lows+32(FP), BX
	MOVQ    highs+40(FP), DX
	MOVQ    distances+48(FP), DI
	VXORPD  Y7, Y7, Y7
	CMPQ    R8, $const_Absolute
	JEQ     absolute
	AXES(squares, BOX_GAPS, SQUARE)
	CMPQ    R8, $const_Root
	JNE     store
	VSQRTPD Y0, Y0
	VSQRTPD Y1, Y1

store:
	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VZEROUPPER
	RET

absolute:
	AXES(magnitudes, BOX_GAPS, AS_IT_IS)
	JMP store

// HORNER takes the sum in Y3 one coefficient further, with t² in Y2.
#define HORNER(k) \
	VBROADCASTSD (8*k)(BX), Y4 \
	VMULPD       Y2, Y3, Y3    \
	VADDPD       Y4, Y3, Y3

TEXT ·arcsAVX2(SB), NOSPLIT, $0-48
	MOVQ         chords_base+0(FP), DI
	MOVQ         chords_len+8(FP), CX
	MOVQ         oppositeChords+24(FP), SI
	MOVQ         series+32(FP), BX
	VBROADCASTSD scale+40(FP), Y7
	VBROADCASTSD 88(BX), Y6                // the series ends in 1
	VADDPD       Y6, Y6, Y6

four:
	VSQRTPD      -32(SI)(CX*8), Y0
	VADDPD       Y6, Y0, Y0
	VSQRTPD      Y0, Y1
	VADDPD       Y1, Y1, Y1
	VADDPD       Y1, Y0, Y0
	VSQRTPD      -32(DI)(CX*8), Y1
	VDIVPD       Y0, Y1, Y1
	VMULPD       Y1, Y1, Y2
	VBROADCASTSD (BX), Y3
	HORNER(1); HORNER(2); HORNER(3); HORNER(4); HORNER(5); HORNER(6)
	HORNER(7); HORNER(8); HORNER(9); HORNER(10); HORNER(11)
	VMULPD       Y1, Y3, Y3
	VMULPD       Y7, Y3, Y3
	VMOVUPD      Y3, -32(DI)(CX*8)
	SUBQ         $4, CX
	JGT          four
	VZEROUPPER
	RET

#define AT_MOST $0x12
#define AT_LEAST $0x1D

TEXT ·markAVX2(SB), NOSPLIT, $0-80
	MOVQ         terms+0(FP), AX
	VBROADCASTSD Terms_Weight(AX), Y4
	VBROADCASTSD Terms_Floor(AX), Y5
	VBROADCASTSD Terms_Ceiling(AX), Y6
	VBROADCASTSD bound+8(FP), Y7
	MOVQ         near+16(FP), R8
	MOVQ         far+24(FP), R9
	MOVQ         best+32(FP), SI
	MOVQ         prices+40(FP), BX
	MOVQ         offers_base+48(FP), DI
	MOVQ         offers_len+56(FP), CX
	XORQ         AX, AX

four:
	VMULPD    -32(SI)(CX*8), Y4, Y0
	VSUBPD    -32(BX)(CX*8), Y0, Y0
	VMOVUPD   Y0, -32(DI)(CX*8)
	VCMPPD    AT_MOST, Y7, Y0, Y0
	VCMPPD    AT_LEAST, -32(R8)(CX*8), Y6, Y1
	VCMPPD    AT_MOST, -32(R9)(CX*8), Y5, Y2
	VANDPD    Y1, Y0, Y0
	VANDPD    Y2, Y0, Y0
	VMOVMSKPD Y0, DX
	SHLQ      $4, AX
	ORQ       DX, AX
	SUBQ      $4, CX
	JGT       four
	MOVQ      AX, ret+72(FP)
	VZEROUPPER
	RET
