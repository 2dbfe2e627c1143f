package store

import (
	"bytes"
	"reflect"
	"testing"

	"assignq/internal/problem"
)

// These bytes are in users' databases, and must read the same for ever.
var releasedCertificate = []byte{
	1, 1, 2, 0, 0xac, 0x02,
	2, 0, 0,
	3, 2, 3, 1, 0b000_110, 1, 64, 0, 0, 0, 0, 0, 0, 0xe0, 0x3f,
	4, 1, 1, 0x80, 0x80, 0x08, 0,
}

func TestReleasedCertificateStillReads(t *testing.T) {
	want := problem.Certificate{
		Blocking:  &problem.Blocking{Side: problem.ColumnSide, Members: []int32{0, 300}},
		Shortfall: &problem.Blocking{Members: []int32{}},
		Duals:     &problem.Duals{Rows: []float64{5, -1}, Columns: []float64{0.5}, PerPair: 65536},
	}
	var got problem.Certificate
	if !readCertificate(releasedCertificate, &got) || !reflect.DeepEqual(got, want) {
		t.Fatalf("%+v %+v %+v", got.Blocking, got.Shortfall, got.Duals)
	}
}

// So are these, which hold the prices of counts.
var countsCertificate = []byte{
	5, 1, 64, 0, 0, 0, 0, 0, 0, 0xe0, 0x3f, 0, 2, 3, 2, 0xac, 0x02, 1, 1, 0,
	6, 4, 0, 0, 1, 7, 3,
}

func TestPricesOfCountsAreStored(t *testing.T) {
	want := problem.Certificate{
		Levels: []problem.LevelPrices{{Level: 0.5, Prices: problem.Prices{
			Lines: [2][]problem.Price{{{Line: 3, Amount: 1}, {Line: 303, Amount: -1}}}, Base: [2]int32{0, -1},
		}}},
		Moves: &problem.Prices{Lines: [2][]problem.Price{nil, {{Line: 7, Amount: -2}}}, Base: [2]int32{2, 0}},
	}
	for _, data := range [][]byte{countsCertificate, appendCertificate(nil, &want)} {
		var got problem.Certificate
		if !readCertificate(data, &got) || !reflect.DeepEqual(got, want) {
			t.Errorf("%x gave %+v %+v", data, got.Levels, got.Moves)
		}
	}
}

func FuzzCertificate(f *testing.F) {
	f.Add(countsCertificate)
	for size := range len(releasedCertificate) + 1 {
		f.Add(releasedCertificate[:size])
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var first, second problem.Certificate
		if !readCertificate(data, &first) {
			return
		}
		written := appendCertificate(nil, &first)
		if !readCertificate(written, &second) || !bytes.Equal(appendCertificate(nil, &second), written) {
			t.Fatalf("%x does not read back", written)
		}
	})
}
