//go:build !purego

#include "textflag.h"

// It asks for the start, the middle and the end, which is all of a short list. No address can fault.
// func prefetchAVX2(columns []int32, costs []float64)
TEXT ·prefetchAVX2(SB), NOSPLIT, $0-48
	MOVQ       columns_base+0(FP), DI
	MOVQ       costs_base+24(FP), SI
	MOVQ       costs_len+32(FP), CX
	PREFETCHT0 (DI)
	PREFETCHT0 -4(DI)(CX*4)
	PREFETCHT0 (SI)
	PREFETCHT0 (SI)(CX*4)
	PREFETCHT0 -8(SI)(CX*8)
	RET
