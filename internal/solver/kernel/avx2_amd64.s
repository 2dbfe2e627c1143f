//go:build !purego

#include "textflag.h"

// Each kernel's specification is its Go version in portable.go.
//
// Most take 8 numbers a step, with AX as the index and CX as the length less 8. The last step
// overlaps the one before, which is harmless wherever repeating a step changes nothing.
// VMINPD a, b, c gives b if b < a, and otherwise a, so a NaN in b is passed over as in Go.

#define START(length) \
	MOVQ length, CX \
	SUBQ $8, CX     \
	XORQ AX, AX

#define NEXT(loop, done) \
	CMPQ AX, CX \
	JEQ  done   \
	ADDQ $8, AX \
	CMPQ AX, CX \
	JLE  loop   \
	MOVQ CX, AX \
	JMP  loop

// The processor's own prefetching stops at each page's end.
#define AHEAD PREFETCHT0 4096(SI)(AX*8)

// A kernel that often follows another scan of the same row fetches the next one, at R9, instead.
#define NEXT_ROW PREFETCHT1 (R9)(AX*8)

#define INFINITY(x, y) \
	MOVQ         $0x7FF0000000000000, DX \
	VMOVQ        DX, x                   \
	VPBROADCASTQ x, y

// LEAST leaves in every lane of a the least of a and b. It overwrites b.
#define LEAST(a, b) \
	VMINPD     a, b, a     \
	VPERM2F128 $1, a, a, b \
	VMINPD     a, b, a     \
	VPERMILPD  $5, a, b    \
	VMINPD     a, b, a

// MASK gathers the signs of Y0 and Y1 into the low byte of DX.
#define MASK \
	VMOVMSKPD Y0, DX \
	VMOVMSKPD Y1, BX \
	SHLL      $4, BX \
	ORL       BX, DX

#define EQ $0x00
#define LT $0x11
#define LE $0x12

// func convertAVX2(to, costs []float64, factor, limit float64)
TEXT ·convertAVX2(SB), NOSPLIT, $0-64
	MOVQ         to_base+0(FP), DI
	MOVQ         costs_base+24(FP), SI
	VBROADCASTSD factor+48(FP), Y8
	VBROADCASTSD limit+56(FP), Y9
	INFINITY(X10, Y10)
	START(costs_len+32(FP))

	// The slices may be the same, so the last step's costs are read before any is written.
	VMOVUPD (SI)(CX*8), Y4
	VMOVUPD 32(SI)(CX*8), Y5

#define CONVERT(y, offset) \
	VCMPPD    LT, Y10, y, Y3 \
	VMULPD    Y8, y, y       \
	VCMPPD    LE, Y9, y, Y2  \
	VANDPD    Y3, Y2, Y2     \
	VBLENDVPD Y2, y, Y10, y  \
	VMOVUPD   y, offset(DI)(AX*8)

loop:
	CMPQ    AX, CX
	JGE     last
	AHEAD
	VMOVUPD (SI)(AX*8), Y0
	VMOVUPD 32(SI)(AX*8), Y1
	CONVERT(Y0, 0)
	CONVERT(Y1, 32)
	ADDQ    $8, AX
	JMP     loop

last:
	MOVQ CX, AX
	CONVERT(Y4, 0)
	CONVERT(Y5, 32)
	VZEROUPPER
	RET

// func leastOfAVX2(costs []float64) float64
TEXT ·leastOfAVX2(SB), NOSPLIT, $0-32
	MOVQ    costs_base+0(FP), SI
	INFINITY(X4, Y4)
	VMOVAPD Y4, Y5
	START(costs_len+8(FP))

loop:
	AHEAD
	VMINPD (SI)(AX*8), Y4, Y4
	VMINPD 32(SI)(AX*8), Y5, Y5
	NEXT(loop, done)

done:
	LEAST(Y4, Y5)
	VMOVSD X4, ret+24(FP)
	VZEROUPPER
	RET

// func leastPricedAVX2(costs, prices []float64) float64
TEXT ·leastPricedAVX2(SB), NOSPLIT, $0-56
	MOVQ    costs_base+0(FP), SI
	MOVQ    prices_base+24(FP), R8
	INFINITY(X4, Y4)
	VMOVAPD Y4, Y5
	START(costs_len+8(FP))

#define PRICED(least, offset) \
	VMOVUPD offset(SI)(AX*8), Y0     \
	VSUBPD  offset(R8)(AX*8), Y0, Y0 \
	VMINPD  least, Y0, least

loop:
	AHEAD
	PRICED(Y4, 0)
	PRICED(Y5, 32)
	NEXT(loop, done)

done:
	LEAST(Y4, Y5)
	VMOVSD X4, ret+48(FP)
	VZEROUPPER
	RET

// func foldLeastAVX2(least, costs []float64, less float64) float64
TEXT ·foldLeastAVX2(SB), NOSPLIT, $0-64
	MOVQ         least_base+0(FP), DI
	MOVQ         costs_base+24(FP), SI
	VBROADCASTSD less+48(FP), Y8
	INFINITY(X4, Y4)
	VMOVAPD      Y4, Y5
	START(costs_len+32(FP))

	// With nothing to subtract, this is the row's first scan, and the next row may not be wanted.
	LEAQ    4096(SI)(CX*8), R9
	LEAQ    4096(SI), DX
	CMPQ    less+48(FP), $0
	CMOVQEQ DX, R9

#define FOLD(least, offset) \
	VMOVUPD offset(SI)(AX*8), Y0     \
	VMINPD  least, Y0, least         \
	VSUBPD  Y8, Y0, Y0               \
	VMINPD  offset(DI)(AX*8), Y0, Y0 \
	VMOVUPD Y0, offset(DI)(AX*8)

loop:
	NEXT_ROW
	FOLD(Y4, 0)
	FOLD(Y5, 32)
	NEXT(loop, done)

done:
	LEAST(Y4, Y5)
	VMOVSD X4, ret+56(FP)
	VZEROUPPER
	RET

// This one is scalar: its gain is in having no branch to mispredict. It skips a column out of range.
// func foldListedAVX2(least []float64, columns []int32, costs []float64, less float64) float64
TEXT ·foldListedAVX2(SB), NOSPLIT, $0-88
	MOVQ   least_base+0(FP), DI
	MOVQ   least_len+8(FP), BX
	MOVQ   columns_base+24(FP), R8
	MOVQ   costs_base+48(FP), SI
	MOVQ   costs_len+56(FP), CX
	VMOVSD less+72(FP), X8
	INFINITY(X4, X4)
	XORQ   AX, AX
	JMP    test

loop:
	MOVL   (R8)(AX*4), DX
	VMOVSD (SI)(AX*8), X0
	VMINSD X4, X0, X4
	INCQ   AX
	CMPQ   DX, BX
	JCC    test
	VSUBSD X8, X0, X0
	VMINSD (DI)(DX*8), X0, X0
	VMOVSD X0, (DI)(DX*8)

test:
	CMPQ   AX, CX
	JLT    loop
	VMOVSD X4, ret+80(FP)
	RET

// MARK is the loop of the two mark kernels, which write a byte a step to the DX words at DI.
// An overlapping last step shifts out the costs already marked.
#define MARK(COMPARE, FETCH) \
	MOVQ $0, -8(DI)(DX*8)    \
loop:                        \
	FETCH                    \
	COMPARE(Y0, 0)           \
	COMPARE(Y1, 32)          \
	MASK                     \
	MOVB DX, (DI)            \
	INCQ DI                  \
	ADDQ $8, AX              \
	CMPQ AX, CX              \
	JLE  loop                \
	XCHGQ AX, CX             \
	SUBQ AX, CX              \
	CMPQ CX, $8              \
	JEQ  done                \
	COMPARE(Y0, 0)           \
	COMPARE(Y1, 32)          \
	MASK                     \
	SHRL CX, DX              \
	MOVB DX, (DI)            \
done:                        \
	VZEROUPPER               \
	RET

#define AT_MOST(y, offset) \
	VMOVUPD offset(SI)(AX*8), y \
	VSUBPD  Y8, y, y            \
	VCMPPD  LE, offset(R8)(AX*8), y, y

#define UP_TO(y, offset) \
	VMOVUPD offset(SI)(AX*8), y    \
	VSUBPD  offset(R8)(AX*8), y, y \
	VCMPPD  LE, Y8, y, y

// func markAtMostAVX2(marks []uint64, costs, limits []float64, less float64)
TEXT ·markAtMostAVX2(SB), NOSPLIT, $0-80
	MOVQ         marks_base+0(FP), DI
	MOVQ         marks_len+8(FP), DX
	MOVQ         costs_base+24(FP), SI
	MOVQ         limits_base+48(FP), R8
	VBROADCASTSD less+72(FP), Y8
	START(costs_len+32(FP))
	LEAQ         4096(SI)(CX*8), R9
	MARK(AT_MOST, NEXT_ROW)

// func markUpToAVX2(marks []uint64, costs, prices []float64, limit float64)
TEXT ·markUpToAVX2(SB), NOSPLIT, $0-80
	MOVQ         marks_base+0(FP), DI
	MOVQ         marks_len+8(FP), DX
	MOVQ         costs_base+24(FP), SI
	MOVQ         prices_base+48(FP), R8
	VBROADCASTSD limit+72(FP), Y8
	START(costs_len+32(FP))
	MARK(UP_TO, AHEAD)

// SWAP exchanges the bits of b under the mask Y15 with those of a that lie width higher.
#define SWAP(width, a, b) \
	VPSRLQ $width, a, Y2  \
	VPXOR  b, Y2, Y2      \
	VPAND  Y15, Y2, Y2    \
	VPXOR  Y2, b, b       \
	VPSLLQ $width, Y2, Y2 \
	VPXOR  Y2, a, a

#define BROADCAST(value, x, y) \
	MOVQ         $value, DX \
	VMOVQ        DX, x      \
	VPBROADCASTQ x, y

// STAGE swaps between the words that are width apart. AX skips the offsets with that bit set.
#define STAGE(width, mask, loop) \
	BROADCAST(mask, X15, Y15)         \
	XORQ    AX, AX                    \
loop:                                 \
	VMOVDQU (DI)(AX*8), Y0            \
	VMOVDQU (8*width)(DI)(AX*8), Y1   \
	SWAP(width, Y0, Y1)               \
	VMOVDQU Y0, (DI)(AX*8)            \
	VMOVDQU Y1, (8*width)(DI)(AX*8)   \
	ADDQ    $(width+4), AX            \
	ANDQ    $~width, AX               \
	CMPQ    AX, $64                   \
	JLT     loop

// func transposeBitsAVX2(block *[64]uint64)
TEXT ·transposeBitsAVX2(SB), NOSPLIT, $0-8
	MOVQ block+0(FP), DI
	STAGE(32, 0x00000000FFFFFFFF, by32)
	STAGE(16, 0x0000FFFF0000FFFF, by16)
	STAGE(8, 0x00FF00FF00FF00FF, by8)
	STAGE(4, 0x0F0F0F0F0F0F0F0F, by4)

	// The last two stages pair words within a vector, so those are dealt into two first.
	BROADCAST(0x3333333333333333, X13, Y13)
	BROADCAST(0x5555555555555555, X14, Y14)
	XORQ AX, AX

within:
	VMOVDQU     (DI)(AX*8), Y3
	VMOVDQU     32(DI)(AX*8), Y4
	VPERM2I128  $0x20, Y4, Y3, Y0
	VPERM2I128  $0x31, Y4, Y3, Y1
	VMOVDQA     Y13, Y15
	SWAP(2, Y0, Y1)
	VPUNPCKLQDQ Y1, Y0, Y3
	VPUNPCKHQDQ Y1, Y0, Y4
	VMOVDQA     Y14, Y15
	SWAP(1, Y3, Y4)
	VPUNPCKLQDQ Y4, Y3, Y0
	VPUNPCKHQDQ Y4, Y3, Y1
	VPERM2I128  $0x20, Y1, Y0, Y3
	VPERM2I128  $0x31, Y1, Y0, Y4
	VMOVDQU     Y3, (DI)(AX*8)
	VMOVDQU     Y4, 32(DI)(AX*8)
	ADDQ        $8, AX
	CMPQ        AX, $64
	JLT         within
	VZEROUPPER
	RET

// func lowestDegreeAVX2(degrees []int32) int32
TEXT ·lowestDegreeAVX2(SB), NOSPLIT, $0-28
	MOVQ    degrees_base+0(FP), SI
	START(degrees_len+8(FP))
	VMOVDQU (SI)(CX*4), Y0
	VMOVDQA Y0, Y1
	LEAQ    -24(CX), BX

wide:
	CMPQ    AX, BX
	JGE     narrow
	VPMINSD (SI)(AX*4), Y0, Y0
	VPMINSD 32(SI)(AX*4), Y1, Y1
	VPMINSD 64(SI)(AX*4), Y0, Y0
	VPMINSD 96(SI)(AX*4), Y1, Y1
	ADDQ    $32, AX
	JMP     wide

narrow:
	CMPQ    AX, CX
	JGE     spread
	VPMINSD (SI)(AX*4), Y0, Y0
	ADDQ    $8, AX
	JMP     narrow

spread:
	VPMINSD    Y1, Y0, Y0
	VPERM2I128 $1, Y0, Y0, Y1
	VPMINSD    Y1, Y0, Y0
	VPSHUFD    $0x4E, Y0, Y1
	VPMINSD    Y1, Y0, Y0
	VPSHUFD    $0xB1, Y0, Y1
	VPMINSD    Y1, Y0, Y0
	XORQ       AX, AX

skip:
	CMPQ     AX, BX
	JGE      find
	VPCMPEQD (SI)(AX*4), Y0, Y1
	VPCMPEQD 32(SI)(AX*4), Y0, Y2
	VPCMPEQD 64(SI)(AX*4), Y0, Y3
	VPCMPEQD 96(SI)(AX*4), Y0, Y4
	VPOR     Y1, Y2, Y1
	VPOR     Y3, Y4, Y3
	VPOR     Y1, Y3, Y1
	VMOVMSKPS Y1, DX
	TESTL    DX, DX
	JNZ      find
	ADDQ     $32, AX
	JMP      skip

find:
	CMPQ      AX, CX
	CMOVQGT   CX, AX
	VPCMPEQD  (SI)(AX*4), Y0, Y1
	VMOVMSKPS Y1, DX
	ADDQ      $8, AX
	TESTL     DX, DX
	JZ        find
	BSFL      DX, DX
	LEAL      -8(AX)(DX*1), AX
	MOVL      AX, ret+24(FP)
	VZEROUPPER
	RET

DATA laneBits<>+0(SB)/8, $0x0000000200000001
DATA laneBits<>+8(SB)/8, $0x0000000800000004
DATA laneBits<>+16(SB)/8, $0x0000002000000010
DATA laneBits<>+24(SB)/8, $0x0000008000000040
GLOBL laneBits<>(SB), RODATA|NOPTR, $32

// DISCOUNT adds -1 to the 8 degrees whose bit, picked out by lanes, is set in Y0.
#define DISCOUNT(lanes, offset) \
	VPAND    lanes, Y0, Y1      \
	VPCMPEQD lanes, Y1, Y1      \
	VPADDD   offset(DI), Y1, Y1 \
	VMOVDQU  Y1, offset(DI)

// func discountAVX2(degrees []int32, cells, remaining []uint64)
TEXT ·discountAVX2(SB), NOSPLIT, $0-72
	MOVQ    degrees_base+0(FP), DI
	MOVQ    cells_base+24(FP), SI
	MOVQ    cells_len+32(FP), CX
	MOVQ    remaining_base+48(FP), R8
	VMOVDQU laneBits<>(SB), Y8
	VPSLLD  $8, Y8, Y9
	VPSLLD  $16, Y8, Y10
	VPSLLD  $24, Y8, Y11
	XORQ    AX, AX

loop:
	MOVQ         (SI)(AX*8), DX
	ANDQ         (R8)(AX*8), DX
	JZ           next
	VMOVQ        DX, X2
	VPBROADCASTD X2, Y0
	DISCOUNT(Y8, 0)
	DISCOUNT(Y9, 32)
	DISCOUNT(Y10, 64)
	DISCOUNT(Y11, 96)
	VPSRLQ       $32, X2, X2
	VPBROADCASTD X2, Y0
	DISCOUNT(Y8, 128)
	DISCOUNT(Y9, 160)
	DISCOUNT(Y10, 192)
	DISCOUNT(Y11, 224)

next:
	ADDQ $256, DI
	INCQ AX
	CMPQ AX, CX
	JLT  loop
	VZEROUPPER
	RET

#define RELAX(least, leastFree, offset) \
	VMOVUPD   offset(SI)(AX*8), Y0     \
	VSUBPD    offset(R9)(AX*8), Y0, Y0 \
	VADDPD    Y8, Y0, Y0               \
	VMOVUPD   offset(DI)(AX*8), Y1     \
	VCMPPD    LT, Y1, Y0, Y2           \
	VMINPD    Y1, Y0, Y0               \
	VMOVUPD   Y0, offset(DI)(AX*8)     \
	VMOVUPD   offset(R8)(AX*8), Y3     \
	VBLENDVPD Y2, Y9, Y3, Y3           \
	VMOVUPD   Y3, offset(R8)(AX*8)     \
	VMINPD    least, Y0, least         \
	VADDPD    offset(R10)(AX*8), Y0, Y0 \
	VMINPD    leastFree, Y0, leastFree

// func relaxRowAVX2(distance []float64, via []int64, costs, prices, taken []float64, offset float64, row int64) int32
TEXT ·relaxRowAVX2(SB), NOSPLIT, $0-140
	MOVQ         distance_base+0(FP), DI
	MOVQ         via_base+24(FP), R8
	MOVQ         costs_base+48(FP), SI
	MOVQ         prices_base+72(FP), R9
	MOVQ         taken_base+96(FP), R10
	VBROADCASTSD offset+120(FP), Y8
	VPBROADCASTQ row+128(FP), Y9
	INFINITY(X10, Y10)
	VMOVAPD      Y10, Y4
	VMOVAPD      Y10, Y5
	VMOVAPD      Y10, Y6
	VMOVAPD      Y10, Y7
	START(costs_len+56(FP))

loop:
	PREFETCHT0 1024(SI)(AX*8)
	RELAX(Y4, Y6, 0)
	RELAX(Y5, Y7, 32)
	NEXT(loop, choose)

choose:
	LEAST(Y4, Y5)
	LEAST(Y6, Y7)
	MOVL     $-1, ret+136(FP)
	VUCOMISD X10, X4
	JEQ      done
	XORQ     AX, AX
	VUCOMISD X6, X4
	JEQ      findFree

findAny:
	VCMPPD EQ, (DI)(AX*8), Y4, Y0
	VCMPPD EQ, 32(DI)(AX*8), Y4, Y1
	VORPD  Y0, Y1, Y2
	VTESTPD Y2, Y2
	JNZ    found
	NEXT(findAny, done)

findFree:
	VMOVUPD (DI)(AX*8), Y0
	VMOVUPD 32(DI)(AX*8), Y1
	VADDPD  (R10)(AX*8), Y0, Y0
	VADDPD  32(R10)(AX*8), Y1, Y1
	VCMPPD  EQ, Y4, Y0, Y0
	VCMPPD  EQ, Y4, Y1, Y1
	VORPD   Y0, Y1, Y2
	VTESTPD Y2, Y2
	JNZ     found
	NEXT(findFree, done)

found:
	MASK
	BSFL DX, DX
	ADDL DX, AX
	MOVL AX, ret+136(FP)

done:
	VZEROUPPER
	RET

#define EACH_GROUP(DO) \
	DO(Y0, 0)   \
	DO(Y1, 32)  \
	DO(Y2, 64)  \
	DO(Y3, 96)  \
	DO(Y4, 128) \
	DO(Y5, 160) \
	DO(Y6, 192) \
	DO(Y7, 224)

#define GROUP_START(y, offset) VMOVAPD Y10, y

#define GROUP_FOLD(y, offset) \
	VMOVUPD offset(SI), Y8     \
	VSUBPD  offset(R8), Y8, Y8 \
	VMINPD  y, Y8, y

// From here on a group's register counts the minima below its own, which is kept on the stack.
#define GROUP_SAVE(y, offset) \
	VMOVUPD y, offset(SP) \
	VPXOR   y, y, y

#define GROUP_COUNT(y, offset) \
	VCMPPD LT, offset(SP), Y9, Y8 \
	VPSUBQ Y8, y, y

// Y11 becomes the greatest minimum that has no more than rank others below it.
#define GROUP_PICK(y, offset) \
	VPCMPGTQ  Y9, y, y       \
	VMAXPD    offset(SP), Y11, Y8 \
	VBLENDVPD y, Y11, Y8, Y11

// func cutoffAVX2(costs, prices []float64, rank int) float64
TEXT ·cutoffAVX2(SB), NOSPLIT, $256-64
	MOVQ costs_base+0(FP), SI
	MOVQ costs_len+8(FP), CX
	MOVQ prices_base+24(FP), R8
	INFINITY(X10, Y10)
	EACH_GROUP(GROUP_START)
	SHRQ $5, CX
	JZ   rank

loop:
	PREFETCHT0 2048(SI)
	PREFETCHT0 2112(SI)
	PREFETCHT0 2176(SI)
	PREFETCHT0 2240(SI)
	EACH_GROUP(GROUP_FOLD)
	ADDQ       $256, SI
	ADDQ       $256, R8
	DECQ       CX
	JNZ        loop

rank:
	EACH_GROUP(GROUP_SAVE)

count:
	VBROADCASTSD (SP)(CX*8), Y9
	EACH_GROUP(GROUP_COUNT)
	INCQ         CX
	CMPQ         CX, $32
	JLT          count

	VPBROADCASTQ rank+48(FP), Y9
	VPXOR        Y11, Y11, Y11
	VSUBPD       Y10, Y11, Y11
	EACH_GROUP(GROUP_PICK)
	VEXTRACTF128 $1, Y11, X8
	VMAXPD       X8, X11, X11
	VPERMILPD    $1, X11, X8
	VMAXSD       X8, X11, X11
	VMOVSD       X11, ret+56(FP)
	VZEROUPPER
	RET

// This one is scalar: its gain is in having no branch to mispredict.
// func bestTwoAVX2(columns []int32, costs, prices []float64) (place int, best, second float64)
TEXT ·bestTwoAVX2(SB), NOSPLIT, $0-96
	MOVQ    columns_base+0(FP), DI
	MOVQ    costs_base+24(FP), SI
	MOVQ    costs_len+32(FP), CX
	MOVQ    prices_base+48(FP), R8
	MOVQ    $0x7FF0000000000000, DX
	VMOVQ   DX, X4
	VMOVAPD X4, X5
	MOVQ    $-1, BX
	XORQ    AX, AX
	JMP     test

loop:
	MOVL     (DI)(AX*4), DX
	VMOVSD   (SI)(AX*8), X0
	VSUBSD   (R8)(DX*8), X0, X0
	VUCOMISD X0, X4
	CMOVQHI  AX, BX
	VMAXSD   X0, X4, X1
	VMINSD   X5, X1, X5
	VMINSD   X4, X0, X4
	INCQ     AX

test:
	CMPQ   AX, CX
	JLT    loop
	MOVQ   BX, place+72(FP)
	VMOVSD X4, best+80(FP)
	VMOVSD X5, second+88(FP)
	RET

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
