package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"assignq/internal/format/option"
)

func packed(w io.WriteCloser, into *bytes.Buffer, text string) string {
	if _, err := io.WriteString(w, text); err != nil || w.Close() != nil {
		panic("cannot pack into memory")
	}
	return into.String()
}

func gzipped(text string) string {
	var b bytes.Buffer
	return packed(gzip.NewWriter(&b), &b, text)
}

func zstded(text string) string {
	encoder, _ := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	return string(encoder.EncodeAll([]byte(text), nil))
}

// bareWorkbook is the least that makes a workbook of a sheet's rows.
func bareWorkbook(rows string) string {
	var b bytes.Buffer
	archive := zip.NewWriter(&b)
	for name, body := range map[string]string{
		"xl/workbook.xml":            `<workbook><sheets><sheet name="S" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<r><l Id="1" Type="/worksheet" Target="s.xml"/><l Id="2" Type="/sharedStrings" Target="t.xml"/><l Id="3" Type="/styles" Target="f.xml"/></r>`,
		"xl/t.xml":                   `<sst><si><r><t>An</t></r><r><t>a</t></r><rPh><t>ana</t></rPh></si></sst>`,
		"xl/f.xml":                   `<s><cellXfs><xf numFmtId="0"/><xf numFmtId="21"/><xf numFmtId="14"/></cellXfs></s>`,
		"xl/s.xml":                   `<worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	} {
		if w, err := archive.Create(name); err == nil {
			_, _ = io.WriteString(w, body)
		}
	}
	archive.Close()
	return b.String()
}

func TestPackedFiles(t *testing.T) {
	lines := goodLine + "\n" + `{"costs":[[8]]}` + "\n"
	whole := gzipped("4,1\n2,0\n")
	runExamples(t, "f", []example{
		{"gzip", "", gzipped(lines), "7 & 8", ""},
		{"zstd", "", zstded(planHeader + planBody), plan, ""},
		{"gzip files joined", "", gzipped("4,1\n") + gzipped("2,0\n"), "4 1/2 0", ""},
		{"packed thrice", "", gzipped(zstded(gzipped(lines))), "invalid", "more than twice"},
		{"a table cut short", "", whole[:len(whole)-3], "invalid", "gzip data is damaged"},
		{"problems cut short", "", strings.TrimRight(gzipped(manyProblems(3)), "\x00"), "invalid", "gzip data is damaged"},
		{"jobs cut short", "", strings.TrimRight(gzipped(lines), "\x00"), "7 & 8 & invalid", "gzip data is damaged"},
		{"a workbook without addresses", "", bareWorkbook(`<row><c t="s"><v>0</v></c><c><v>4</v></c></row>`), "Ana||4", ""},
	})
}

func TestHugeClaimsCostNoMemory(t *testing.T) {
	deep := strings.Repeat("[", 1<<20) + strings.Repeat("]", 1<<20)
	for _, e := range []example{
		{"sparse size", "", `{"rows":2000000000,"columns":2000000000,"entries":[]}`, "invalid", "--max-lines"},
		{"OR-Library size", "", "99999999999\n1 2\n", "invalid", "--max-cells"},
		{"OR-Library size within the limit", "", "14000\n1 2\n", "invalid", "ends after 2"},
		{"Matrix Market entries", "", mtx + "coordinate real general\n9 9 999999999999\n", "invalid", "--max-entries"},
		{"Matrix Market size within the limit", "", mtx + "array real symmetric\n14000 14000\n1\n", "invalid", "ends after 1"},
		{"NumPy size", "", npy("<f8", false, "4294967296, 4294967296", []float64{1}), "invalid", "--max-cells"},
		{"NumPy size within the limit", "", npy("<f8", false, "14000, 14000", []float64{1}), "invalid", "ends after 1"},
		{"NumPy stack", "", npy("<f8", false, "99999999999, 2, 2", []float64{1}), "invalid", "ends after 1"},
		{"deep costs", "", `{"costs":` + deep + "}\n" + goodLine, "invalid & 7", "costs[0][0]"},
		{"deep tags", "", `{"tags":{"a":` + deep + "}}\n" + goodLine, "invalid & 7", "nested"},
		{"deep unknown field", "", `{"a":` + deep + "}\n" + goodLine, "invalid & 7", "unknown field"},
		{"endless string", "", `{"id":"` + strings.Repeat("a", 24<<20) + "\"}\n" + goodLine, "invalid & 7", "longer than"},
		{"endless number", "", `{"costs":[[` + strings.Repeat("1", 24<<20) + "]]}\n" + goodLine, "invalid & 7", "costs[0][0]"},
		{"a bomb of rows", "", strings.Repeat(gzipped(strings.Repeat("1\n", 1<<20)), 40), "invalid", "--max-unpacked"},
		{"a bomb of names", "", strings.Repeat(zstded(strings.Repeat("a,b,1\n", 1<<18)), 50), "invalid", "--max-unpacked"},
		{"endless cell", "", bareWorkbook(`<row><c><v>` + strings.Repeat("1", 24<<20)), "invalid", "longer than"},
	} {
		t.Run(e.name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			e.compare(t, readAll(t, Options{}, source("f", e.content)))
			if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 16<<20 {
				t.Errorf("allocated %d MB", (after.TotalAlloc-before.TotalAlloc)>>20)
			}
		})
	}
}

func TestBombsAreRefusedBeforeParsing(t *testing.T) {
	bomb := gzipped(goodLine+"\n") + strings.Repeat(gzipped(strings.Repeat(" ", 1<<21)), 40)
	example{content: "bomb", want: "invalid", told: "--max-unpacked"}.compare(t, readAll(t, Options{}, source("f", bomb)))
}

func TestLimits(t *testing.T) {
	limits := Limits{MaxCells: 6, MaxLines: 20, MaxEntries: 2, MaxLineBytes: 100, MaxUnpacked: 1 << 16}
	spaces := strings.Repeat(" ", 1<<20)
	for _, e := range []example{
		{"", "", `{"costs":[[1,2,3],[4,5,7]]}{"costs":[[1,2,3,4,5,6,7]]}`, "1 2 3/4 5 7 & invalid", "--max-cells"},
		{"", "", ",a,b,c\nAna,1,2,4\nBo,4,5,7\n", "Ana,Bo|a,b,c|1 2 4/4 5 7", ""},
		{"", "", "9,2,3,4\n4,5,6,7\n", "invalid", "--max-cells"},
		{"", "", `{"rows":2,"columns":2,"entries":[[0,0,1],[0,1,1],[1,1,1]]}`, "invalid", "--max-entries"},
		{"", "", entriesText, "invalid", "--max-entries"},
		{"", "", gzipped(goodLine + spaces), "7 & invalid", "--max-unpacked"},
		{"", "", zstded("{" + spaces), "invalid", "--max-unpacked"},
		{"", "", bareWorkbook(spaces), "invalid", "--max-unpacked"},
	} {
		e.compare(t, readAll(t, Options{Limits: limits}, source("f", e.content)))
	}
	for text, flag := range map[string]string{"1,": "--max-line-bytes", "1,2\n": "--max-lines", "1,2,3,4,5,6,7,8,9,1\n": "--max-"} {
		example{content: text, want: "invalid", told: flag}.compare(t, readAll(t, Options{Limits: limits}, streamSource("f", func() io.Reader { return &endless{text: text} })))
	}
	for start, text := range map[string]string{"[": "[", `{"a":`: "{", `{"id":"`: "a"} {
		example{content: start, want: "invalid", told: "--max-line-bytes"}.compare(t, readAll(t, Options{Limits: limits},
			streamSource("f", func() io.Reader { return io.MultiReader(strings.NewReader(start), &endless{text: text}) })))
	}
	if err := new(option.Checked).CheckUnpacked(1<<20, 1<<30); err == nil {
		t.Error("by default, a file may unpack to a thousand times its size")
	}
}

func TestFlagsAndSettings(t *testing.T) {
	parse := func(args ...string) (Options, error) {
		var cli struct{ Options }
		_, err := kong.Must(&cli).Parse(args)
		return cli.Options, err
	}
	if o, err := parse(); !reflect.DeepEqual(o, Options{}) || err != nil {
		t.Errorf("no flags gave %+v, %v", o, err)
	}
	if o, err := parse("--ignore=Age,Hourly rate", `--ignore=Lee\, Al`); strings.Join(o.Ignore, "|") != "Age|Hourly rate|Lee, Al" || err != nil {
		t.Errorf("--ignore gave %q, %v", o.Ignore, err)
	}
	for _, setting := range Settings() {
		var o Options
		if err := o.Set(setting.Name, "?!"); (err == nil) != slices.Contains([]string{"sheet", "ignore", "pin", "forbid", "job_id", "fields"}, setting.Name) || errors.Is(err, ErrUnknownSetting) {
			t.Errorf("setting %s to nonsense gave %v", setting.Name, err)
		}
	}
	for _, name := range []string{"max_cells", "limits", ""} {
		if err := new(Options).Set(name, "1"); !errors.Is(err, ErrUnknownSetting) {
			t.Errorf("setting %q gave %v", name, err)
		}
	}
}
