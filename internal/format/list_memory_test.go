package format

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestLongListsStayOutOfMemory(t *testing.T) {
	const most = 1 << 20
	limits := Limits{MaxLines: 2 * most, MaxPoints: most}
	list := func(field, item string, items int) string {
		return `{"` + field + `":[` + strings.Repeat(item+",", items) + `],"costs":[[7]]}`
	}
	job := func(text string) []Source { return []Source{source("f", text)} }
	points := func(text string) []Source {
		return []Source{withRoleOf(RowPoints, "a", text), withRoleOf(ColumnPoints, "b", "1,2\n")}
	}
	for _, c := range []struct {
		name       string
		sources    []Source
		want, told string
	}{
		{"pairs past the limit", job(list("previous", "[0,0]", 2*most+1)), "invalid", "previous is past the limit & --max-lines"},
		{"repeated pairs", job(list("forbidden", "[0,0]", most)), "x", ""},
		{"pairs that are gone", job(list("previous", `["R2","C2"]`, most)), "7", ""},
		{"pairs outside", job(list("pinned", "[0,9]", most)), "invalid", "outside"},
		{"names", job(list("row_names", `"a"`, 2*most)), "invalid", "2,097,152 names, but the matrix has 1 row"},
		{"loads in order", job(list("row_max", "1", 2*most)), "invalid", "2,097,152 numbers, but the matrix has 1 row"},
		{"loads by name", job(`{"costs":[[7]],"row_max":{` + strings.Repeat(`"*":1,`, most) + "}}"), "invalid", "twice"},
		{"fields beside a file", append([]Source{withRoleOf(ProblemFields, "p", "{"+strings.Repeat(" ", 24*most)+"}")}, job(goodLine)...), "7", ""},
		{"a table of points", points("name,x,y\n" + strings.Repeat("a,1,2\n", most+1)), "invalid", "--max-points"},
		{"a wide table of points", points(strings.Repeat("1,", most) + "1\n"), "invalid", "65,536 columns"},
		{"an array of points", points(npy("<f8", false, "4194304, 1", make([]float64, 4*most))), "invalid", "--max-points"},
		{"records of points", points("[" + strings.Repeat(`{"x":1,"y":2},`, most+1) + "]"), "invalid", "--max-points"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			example{want: c.want, told: c.told}.compare(t, readAll(t, Options{Limits: limits}, c.sources...))
			if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 30<<20 {
				t.Errorf("allocated %d MB", (after.TotalAlloc-before.TotalAlloc)>>20)
			}
		})
	}
}

func TestALongTableOfLoadsIsRefusedOnlyIfItRepeats(t *testing.T) {
	const rows = 70_000
	var distinct strings.Builder
	for row := range rows {
		fmt.Fprintf(&distinct, "R%d,1\n", row+1)
	}
	job := source("f", fmt.Sprintf(`{"rows":%d,"columns":1,"entries":[]}`, rows))
	if j := readAll(t, Options{}, job, withRoleOf(RowLoads, "loads", "name,max\n"+distinct.String()))[0]; len(j.RowMax) != rows {
		t.Errorf("distinct names gave %d loads: %s", len(j.RowMax), j.Error)
	}
	repeated := withRoleOf(RowLoads, "loads", "name,max\n"+strings.Repeat("R1,1\n", rows))
	example{want: "invalid", told: "are repeats"}.compare(t, readAll(t, Options{}, job, repeated))
}
