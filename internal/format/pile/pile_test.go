package pile

import "testing"

func TestKeepsOrderAcrossBlocksAndReuse(t *testing.T) {
	var p Pile[int32]
	for _, n := range []int{0, 5, 3*blockLength + 7, blockLength, 2} {
		for range 2 * blockLength {
			p.Add(-1)
		}
		p.Reset()
		for k := range n {
			p.Add(int32(k))
		}
		if p.Len() != n {
			t.Fatalf("length %d, want %d", p.Len(), n)
		}
		all := p.Take()
		if len(all) != n || p.Len() != 0 {
			t.Fatalf("took %d of %d, leaving %d", len(all), n, p.Len())
		}
		for k, x := range all {
			if x != int32(k) {
				t.Fatalf("number %d of %d is %d", k, n, x)
			}
		}
	}
}
