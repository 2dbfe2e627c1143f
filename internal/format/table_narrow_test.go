package format

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// splitBy describes all that a way of splitting makes of a text.
func splitBy(text string, separator byte, split func(*splitter)) string {
	d := &draft{}
	d.Limits = fuzzLimits
	s := splitter{table: newTable(d, separator), in: &window{source: strings.NewReader(text), line: 1}}
	split(&s)
	if s.seal(); s.failed() {
		return "invalid"
	}
	var all []byte
	for _, row := range s.rows {
		all = fmt.Appendf(all, "%+v", row)
		for _, cell := range s.cellsOf(&row) {
			all = fmt.Appendf(all, " %q%v%v", s.text(cell), math.IsNaN(cell), s.read(cell))
		}
		all = append(all, '\n')
	}
	return string(all)
}

func checkShortcuts(t *testing.T, content string, separator byte) {
	t.Helper()
	text := strings.Repeat("a\n", maxTopRows) + content + "\n" + content
	got := splitBy(text, separator, func(s *splitter) { s.addRows(math.MaxInt) })
	want := splitBy(text, separator, func(s *splitter) {
		for more := true; more; {
			more = s.addRow()
		}
	})
	if got != want {
		t.Fatalf("%q split at %q:\n%s\nwant\n%s", content, separator, got, want)
	}

	f := sectionFinder{layout: longLayout{problem: int(separator) % 2, cost: 2}, current: "p"}
	start := func() {
		f.splitter = splitter{table: newTable(&draft{}, separator), in: &window{buf: []byte(content), ended: true}, narrow: newNarrowSplitter(separator)}
		f.Limits = fuzzLimits
	}
	start()
	if name, ok := f.skipPlainEntry(); ok {
		end := f.in.at
		start()
		if want, _, _ := f.readEntry(); !f.failed() && (string(name) != string(want) || f.in.at != end) {
			t.Fatalf("%q split at %q names %q, not %q", content, separator, want, name)
		}
	}
}

func TestShortcutsAgreeWithTheGeneralWay(t *testing.T) {
	cells := []string{"", " ", "0", "7", "007", "120", "-3", "+3", "1.5", "0.25", "1.50", "1.200", "1,5", "1,200", "5.", ".5", "1e3", "1.1234567", "7 ", " 7", "\t7",
		"1234567890123456", "p", "p", "Ana", "Bo ", "Zoë", "Zo\xeb", "\u00a0", "x", "# no", "---", `"p"`, `"7"`, `""`, `"a,b"`, `"a""b"`, `"a" b`, ` "a,b"`, `5"`, "\"a\nb\"", "1:30"}
	random := rand.New(rand.NewPCG(4, 4))
	for range 2000 {
		separator := ",;\t |"[random.IntN(5)]
		var text strings.Builder
		for range 6 {
			for k := range 1 + random.IntN(4) + random.IntN(30)/29*6 {
				if k > 0 {
					text.WriteByte(separator)
				}
				text.WriteString(cells[random.IntN(len(cells))])
			}
			text.WriteString([]string{"\n", "\n", "\r\n", "\r"}[random.IntN(4)])
		}
		checkShortcuts(t, text.String(), separator)
	}
}
