package report

import (
	"testing"

	"assignq/internal/problem"
)

func TestCertificateOfCounts(t *testing.T) {
	prices := problem.Prices{Lines: [2][]problem.Price{{{Line: 0, Amount: 1}, {Line: 4, Amount: -2}}}, Base: [2]int32{0, -1}}
	got := appendCertificate(nil, &problem.Certificate{
		Duals: &problem.Duals{}, Levels: []problem.LevelPrices{{Level: 2.5, Prices: prices}}, Moves: &problem.Prices{Base: [2]int32{3, 0}},
	})
	want := `{"duals":{"rows":[],"columns":[]},"levels":[{"level":2.5,"rows":[[0,1],[4,-2]],"columns":[],"column_base":-1}],` +
		`"moves":{"rows":[],"row_base":3,"columns":[]}}`
	if string(got) != want {
		t.Errorf("got %s", got)
	}
}
