package format

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"assignq/internal/model"
)

func numbered(line string, n int) string {
	var text []byte
	for k := range n {
		text = fmt.Appendf(text, line, k)
	}
	return string(text)
}

func savedSource(t *testing.T, content string) Source {
	path := filepath.Join(t.TempDir(), "f")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return fileSource(path)
}

// readSize returns the last job's size or error, and how many bytes were allocated on the heap.
func readSize(t *testing.T, l Limits, s Source) (outcome string, allocated uint64) {
	t.Helper()
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	if err := Read(context.Background(), []Source{s}, Options{Limits: l}, func(j *model.Job) error {
		outcome = fmt.Sprintf("%d × %d %s", j.Rows, j.Columns, j.Error)
		return nil
	}); err != nil {
		t.Fatal(err)
	}
	runtime.ReadMemStats(&after)
	return outcome, after.TotalAlloc - before.TotalAlloc
}

func TestInputJustPastALimitIsNeverGathered(t *testing.T) {
	const side, n = 2500, 2500 * 2500
	row := strings.Repeat("1,", side-1) + "1"
	for _, c := range []struct {
		name    string
		limits  Limits
		content string
		told    string
	}{
		{"JSON", Limits{MaxCells: n - 1}, `{"costs":[` + strings.Repeat("["+row+"],", side) + "]}", "--max-cells"},
		{"grid", Limits{MaxCells: n - 1}, strings.Repeat(row+"\n", side), "--max-cells"},
		{"narrow grid", Limits{MaxLines: n/8 - 1}, strings.Repeat("1,2,3,4,5,6,7,8\n", n/8), "--max-lines"},
		{"long form", Limits{MaxEntries: n/4 - 1}, "row,column,cost\n" + strings.Repeat("a,b,1\n", n/4), "--max-entries"},
		{"OR-Library", Limits{}, "2499\n" + strings.Repeat(strings.ReplaceAll(row, ",", " ")+"\n", side), "more than"},
	} {
		// Gathering any of these would take 50 MB, besides the blocks being filled.
		if outcome, allocated := readSize(t, c.limits, savedSource(t, c.content)); !strings.Contains(outcome, c.told) || allocated > 40<<20 {
			t.Errorf("%s: %s, after allocating %d MB", c.name, outcome, allocated>>20)
		}
	}
}

func TestLargeTablesMayReachTheLimits(t *testing.T) {
	const side = 1100
	grid := "Plan\n" + numbered(",%d", side) + "\n" + numbered("%d"+strings.Repeat(",7", side)+"\n", side)
	long := "row,column,cost\n" + numbered("%d,a,1\n", 400_000)
	for _, c := range []struct {
		limits        Limits
		content, want string
	}{
		{Limits{MaxCells: side * side, MaxLines: side}, grid, "1100 × 1100 "},
		{Limits{MaxCells: side*side - 1}, grid, "the matrix is past the limit of 1,209,999 cells"},
		{Limits{MaxCells: 1, MaxLines: 400_000, MaxEntries: 400_000}, long + "# end\n", "400000 × 1 "},
		{Limits{MaxLines: 390_000}, long, "the matrix is past the limit of 390,000 lines a side"},
	} {
		if outcome, _ := readSize(t, c.limits, source("f", c.content)); !strings.Contains(outcome, c.want) {
			t.Errorf("under %+v: %s", c.limits, outcome)
		}
	}
}

func TestManyNames(t *testing.T) {
	const n = 1<<16 + 100
	content := ",a,b\n" + numbered("w%d,1,2\n", n) + "Zo\xeb ,\u00a0,$3\nw70000,x,$3\n"
	for _, s := range []Source{source("f", content), savedSource(t, content+strings.Repeat("\n", largeText))} {
		j := readAll(t, Options{Blank: "zero"}, s)[0]
		if j.Error != "" {
			t.Fatal(j.Error)
		}
		if got, want := fmt.Sprint(j.RowNames[n-1:], j.Cells[2*n:]), fmt.Sprintf("[w%d Zoë w70000] [0 3 +Inf 3]", n-1); got != want {
			t.Errorf("the last rows are %s, want %s", got, want)
		}
	}
	if outcome, _ := readSize(t, Limits{MaxLineBytes: n * 14 / 4}, source("f", numbered("w%d,1,2\n", 2*n))); !strings.Contains(outcome, "distinct text") {
		t.Error(outcome)
	}
}

func TestAProblemPastALimitFailsAlone(t *testing.T) {
	content := "\xef\xbb\xbf" + manyProblems(2) + strings.Repeat("big,a,x1,1\n", largeText/3) + "last,a,x1,5\n"
	for _, s := range []Source{source("f", content), savedSource(t, content)} {
		example{want: "a,b|x1,x2|0 2/3 x & a,b|x1,x2|1 2/3 x & invalid & a|x1|5", told: "--max-entries & no problem was read from lines 8 to 349532"}.compare(t, readAll(t, Options{Limits: Limits{MaxEntries: 1000}}, s))
	}
}

// A service that sends one job a request pays this each time.
func TestOneSmallJobTakesLittleMemory(t *testing.T) {
	source := Source{Name: "upload", Open: func() (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(`{"id":"one","costs":[[1,2],[3,4]]}`)), nil
	}}
	least := uint64(math.MaxUint64)
	for range 5 {
		outcome, allocated := readSize(t, Limits{}, source)
		if least = min(least, allocated); outcome != "2 × 2 " {
			t.Fatal(outcome)
		}
	}
	if least > 32<<10 {
		t.Errorf("reading it allocated %d bytes", least)
	}
}
