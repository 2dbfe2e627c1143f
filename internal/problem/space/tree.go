package space

import (
	"context"
	"math"
	"math/bits"
)

// widestLeaf is the most points in a leaf: one for each bit of a word of marks.
const widestLeaf = 64

// pollPoints is how many points are arranged between two looks at the context.
const pollPoints = 1 << 10

// Tree is a k-d tree (Bentley 1975) whose nodes have eight children, so that one kernel call bounds them all.
// Its leaves widen with the dimensions, and where boxes no longer rule anything out, a search is a plain
// scan of vector blocks. It is built in time n log n, and never changes.
type Tree struct {
	// Order lists the cloud's points leaf by leaf. A point's place in it is its position,
	// and Positions has each point's.
	Order, Positions []int32

	points Blocks
	leaf   int
	// levels[0] has the leaves' boxes, and each further level a box for eight of the last. The top has one block.
	levels []boxes
}

// boxes are given by their least and greatest corners.
type boxes struct{ lows, highs Blocks }

// NewTree arranges a cloud. It returns nil if ctx ends first.
func NewTree(ctx context.Context, cloud Cloud) *Tree {
	n := cloud.Len()
	t := &Tree{Order: make([]int32, n), Positions: make([]int32, n), points: newBlocks(cloud, n), leaf: widestLeaf}
	if cloud.Dimensions <= 3 {
		t.leaf = widestLeaf / 2
	}
	for index := range t.Order {
		t.Order[index] = int32(index)
	}
	arrange(ctx, cloud, t.Order, make([]float64, n))
	for position, index := range t.Order {
		if position%pollPoints == 0 && ctx.Err() != nil {
			return nil
		}
		t.Positions[index] = int32(position)
		t.points.set(position, cloud.Point(int(index)))
	}
	t.levels = []boxes{enclose(cloud, boxes{t.points, t.points}, t.leaf)}
	for top := t.levels[0]; top.lows.length > lanes; {
		top = enclose(cloud, top, lanes)
		t.levels = append(t.levels, top)
	}
	return t
}

// SearchEffort is roughly the work of one search of a cloud's tree, in cells of a matrix. Its second term keeps
// a run of searches short even if each has to scan the whole cloud.
func (c Cloud) SearchEffort() int { return 128*max(2, c.Dimensions) + len(c.Coordinates)/256 }

// enclose returns a box for each group of inner ones.
func enclose(like Cloud, inner boxes, group int) boxes {
	count := roundUp(inner.lows.length, group) / group
	outer := boxes{newBlocks(like, count), newBlocks(like, count)}
	for box := range count {
		for axis := range like.Dimensions {
			low, high := math.Inf(1), math.Inf(-1)
			for k := box * group; k < min((box+1)*group, inner.lows.length); k++ {
				low, high = min(low, *inner.lows.at(k, axis)), max(high, *inner.highs.at(k, axis))
			}
			*outer.lows.at(box, axis), *outer.highs.at(box, axis) = low, high
		}
	}
	return outer
}

// arrange splits points across their widest axis, again and again, so that each aligned run whose length is a
// power of two lies in a small box. It goes on within leaves, so that evenly spaced positions are a fair sample.
func arrange(ctx context.Context, cloud Cloud, order []int32, keys []float64) {
	if len(order) <= 4 || len(order) >= pollPoints && ctx.Err() != nil {
		return
	}
	axis := widestAxis(cloud, order)
	for k, index := range order {
		keys[k] = cloud.Coordinates[int(index)*cloud.Dimensions+axis]
	}
	half := 1 << (bits.Len(uint(len(order)-1)) - 1)
	partition(keys[:len(order)], order, half)
	arrange(ctx, cloud, order[:half], keys)
	arrange(ctx, cloud, order[half:], keys)
}

// widestAxis judges by the points' distances from each other in a sample, which a few outliers do not sway.
func widestAxis(cloud Cloud, order []int32) (widest int) {
	stride, most := len(order)/64+1, 0.0
	for axis := range cloud.Dimensions {
		coordinates, spread := cloud.Coordinates[axis:], 0.0
		for k := 0; k < len(order)/2; k += stride {
			one, other := int(order[k]), int(order[len(order)-1-k])
			spread += math.Abs(coordinates[one*cloud.Dimensions] - coordinates[other*cloud.Dimensions])
		}
		if spread > most {
			widest, most = axis, spread
		}
	}
	return widest
}

// partition moves the least keys, as many as given, to the front, and order with them (Hoare's selection).
func partition(keys []float64, order []int32, least int) {
	random := uint64(len(keys))
	for low, high := 0, len(keys)-1; low < high; {
		random = random*6364136223846793005 + 1442695040888963407
		pivot, left, right := keys[low+int(random>>32*uint64(high-low+1)>>32)], low, high
		for left <= right {
			for keys[left] < pivot {
				left++
			}
			for keys[right] > pivot {
				right--
			}
			if left <= right {
				keys[left], keys[right] = keys[right], keys[left]
				order[left], order[right] = order[right], order[left]
				left, right = left+1, right-1
			}
		}
		if right < least {
			low = left
		}
		if least < left {
			high = right
		}
	}
}
