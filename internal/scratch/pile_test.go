package scratch

import (
	"os"
	"path/filepath"
	"testing"
)

// spilledLength is enough numbers of eight bytes for the file to shrink while they are taken.
const spilledLength = 2*stepLength + 3*blockLength + 7

func fill(p *Pile[int64], n int) {
	for k := range n {
		p.Add(int64(k))
	}
}

func checkTaken(t *testing.T, p *Pile[int64], n int) {
	t.Helper()
	if p.Len() != n {
		t.Fatalf("length %d, want %d", p.Len(), n)
	}
	all, err := p.Take()
	if err != nil || len(all) != n || p.Len() != 0 || p.file != nil {
		t.Fatalf("took %d of %d, leaving %d: %v", len(all), n, p.Len(), err)
	}
	for k, x := range all {
		if x != int64(k) {
			t.Fatalf("number %d of %d is %d", k, n, x)
		}
	}
}

func TestKeepsOrderAcrossBlocksAndReuse(t *testing.T) {
	var p Pile[int64]
	for _, n := range []int{0, 5, 3*blockLength + 7, blockLength, 2} {
		p.AddAll(make([]int64, 2*blockLength+1))
		p.Reset()
		fill(&p, n)
		checkTaken(t, &p, n)
	}
}

func TestALargePileLeavesMemory(t *testing.T) {
	var p Pile[int64]
	fill(&p, spilledLength)
	if p.kept != nil || cap(p.Top) > blockLength {
		t.Errorf("%d blocks are in memory, and room for %d numbers", len(p.kept), cap(p.Top))
	}
	for _, edge := range []int{1, blockLength, p.below} {
		part := make([]int64, 2)
		if err := p.CopyTo(part, edge-1); err != nil || part[0] != int64(edge-1) || part[1] != int64(edge) {
			t.Errorf("around %d lie %v: %v", edge, part, err)
		}
	}
	checkTaken(t, &p, spilledLength)
}

func TestStaysInMemoryWithoutATemporaryFolder(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	var p Pile[int64]
	fill(&p, spilledLength)
	checkTaken(t, &p, spilledLength)
}

func TestGoesOnInMemoryWhenTheDiskFills(t *testing.T) {
	var p Pile[int64]
	fill(&p, 2*blockLength+1)
	closed, err := os.Create(filepath.Join(t.TempDir(), "full"))
	if err != nil {
		t.Fatal(err)
	}
	closed.Close()
	file := p.file
	p.file = closed
	for p.Len() < spilledLength {
		p.Add(int64(p.Len()))
	}
	p.file = file
	checkTaken(t, &p, spilledLength)
}

func TestALostFileIsAnError(t *testing.T) {
	var p Pile[int64]
	fill(&p, blockLength+1)
	p.file.Close()
	if all, err := p.Take(); err == nil || all != nil || p.Len() != 0 {
		t.Errorf("took %d numbers, leaving %d: %v", len(all), p.Len(), err)
	}
}

func TestHoldsMoreOrLessThanWasReserved(t *testing.T) {
	const reserved = 2*blockLength + 5
	var p Pile[int64]
	for _, n := range []int{3, reserved, reserved + 1, 2 * reserved} {
		p.Reserve(reserved)
		fill(&p, n)
		last := []int64{0}
		if err := p.CopyTo(last, n-1); err != nil || last[0] != int64(n-1) {
			t.Errorf("the last of %d is %d: %v", n, last[0], err)
		}
		if checkTaken(t, &p, n); cap(p.Top) > blockLength {
			t.Errorf("room for %d was kept", cap(p.Top))
		}
	}
}

func TestACursorReadsInStepsOfAnySize(t *testing.T) {
	for _, n := range []int{100, 2*blockLength + 7} {
		var p Pile[int64]
		fill(&p, n)
		cursor := p.Cursor()
		for at, step := 0, 1; at < n; at, step = at+step, 3*step {
			step = min(step, n-at)
			if part, err := cursor.Next(step); err != nil || len(part) != step || part[0] != int64(at) || part[step-1] != int64(at+step-1) {
				t.Fatalf("%d numbers from %d of %d: %v", step, at, n, err)
			}
		}
		p.Reset()
	}
}
