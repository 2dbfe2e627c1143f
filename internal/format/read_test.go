package format

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"time"
	"unicode/utf8"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

var forbidden = problem.Forbidden

func source(name, content string) Source {
	return streamSource(name, func() io.Reader { return strings.NewReader(content) })
}

func streamSource(name string, open func() io.Reader) Source {
	return Source{Name: name, Open: func() (io.ReadCloser, error) { return io.NopCloser(open()), nil }}
}

// options reads settings such as "blank=zero layout=long".
func options(t testing.TB, settings string) (o Options) {
	t.Helper()
	for setting := range strings.FieldsSeq(settings) {
		name, value, _ := strings.Cut(setting, "=")
		if err := o.Set(name, value); err != nil {
			t.Fatal(err)
		}
	}
	return o
}

// readAll returns copies of the jobs, having checked that each keeps model.Job's promises.
func readAll(t testing.TB, o Options, sources ...Source) (jobs []model.Job) {
	t.Helper()
	err := Read(context.Background(), sources, o, func(j *model.Job) error {
		checkPromises(t, j)
		job := *j
		job.Cells, job.RowStart, job.ColumnIndex = slices.Clone(j.Cells), slices.Clone(j.RowStart), slices.Clone(j.ColumnIndex)
		job.Tags, job.ColumnMax = slices.Clone(j.Tags), slices.Clone(j.ColumnMax)
		jobs = append(jobs, job)
		return nil
	})
	if err != nil && !errors.Is(err, ErrTooManyJobs) {
		t.Fatal(err)
	}
	return jobs
}

func checkPromises(t testing.TB, j *model.Job) {
	t.Helper()
	for _, text := range slices.Concat([]string{j.ID, j.Error, j.Reading, string(j.Tags)}, j.RowNames, j.ColumnNames, j.Warnings) {
		if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
			t.Fatalf("Postgres cannot store %q", text)
		}
	}
	cells := j.Rows * j.Columns
	if j.Points != nil {
		cells = 0
	}
	if j.Sparse() {
		cells = int(j.RowStart[j.Rows])
		for row := range j.Rows {
			columns := j.ColumnIndex[j.RowStart[row]:j.RowStart[row+1]]
			if !slices.IsSorted(columns) || len(slices.Compact(slices.Clone(columns))) != len(columns) || len(columns) > 0 && (columns[0] < 0 || int(slices.Max(columns)) >= j.Columns) {
				t.Fatalf("row %d has columns %v", row, columns)
			}
		}
	}
	switch {
	case j.ID == "" || len(j.ID) > model.MaxIDBytes:
		t.Fatalf("the id is %q", j.ID)
	case len(j.Cells) != cells, j.Error != "" && j.Rows+j.Columns > 0:
		t.Fatalf("%d costs in %d × %d, with error %q", len(j.Cells), j.Rows, j.Columns, j.Error)
	case slices.ContainsFunc(j.Cells, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, -1) || j.Sparse() && x == forbidden }):
		t.Fatalf("the costs are %v", j.Cells)
	case j.RowNames != nil && len(j.RowNames) != j.Rows, j.ColumnNames != nil && len(j.ColumnNames) != j.Columns,
		j.ColumnMax != nil && len(j.ColumnMax) != j.Columns:
		t.Fatalf("names or capacities do not fit: %+v", j)
	case len(j.Tags) > 0 && !json.Valid(j.Tags):
		t.Fatalf("the tags are %s", j.Tags)
	}
}

// sketch writes a job as "Ana,Bo|weld,paint|4 x/2 0", or "invalid".
func sketch(j model.Job) string {
	if j.Error != "" {
		return "invalid"
	}
	rows, costs := make([]string, j.Rows), j.Costs()
	for row := range rows {
		cells := make([]string, j.Columns)
		for column := range cells {
			cells[column] = strings.Replace(phrase.Cost(costs.At(row, column), j.Durations), "+Inf", "x", 1)
		}
		rows[row] = strings.Join(cells, " ")
	}
	if j.RowNames == nil && j.ColumnNames == nil {
		return strings.Join(rows, "/")
	}
	return strings.Join(j.RowNames, ",") + "|" + strings.Join(j.ColumnNames, ",") + "|" + strings.Join(rows, "/")
}

// example is a file, the sketches of its jobs parted by " & ", and parts of what it must
// be told, parted the same way. If that is empty, it must be told nothing.
type example struct{ name, settings, content, want, told string }

func (e example) compare(t *testing.T, jobs []model.Job) {
	t.Helper()
	var sketches, messages []string
	for _, j := range jobs {
		sketches = append(sketches, sketch(j))
		messages = append(append(messages, j.Error), j.Warnings...)
	}
	got, told := strings.Join(sketches, " & "), strings.TrimSpace(strings.Join(messages, "\n"))
	missing := slices.ContainsFunc(strings.Split(e.told, " & "), func(part string) bool { return !strings.Contains(told, part) })
	if got != e.want || missing || e.told == "" && told != "" {
		t.Errorf("%q\n got %s\nwant %s\ntold %s\nwant %s", phrase.Shorten(e.content, 300), got, e.want, told, e.told)
	}
}

// runExamples reads each file at once and a byte at a time, which puts every token across the window's edge.
func runExamples(t *testing.T, file string, examples []example) {
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			o := options(t, e.settings)
			if e.compare(t, readAll(t, o, source(file, e.content))); !t.Failed() {
				e.compare(t, readAll(t, o, streamSource(file, func() io.Reader { return iotest.OneByteReader(strings.NewReader(e.content)) })))
			}
		})
	}
}

func ids(jobs []model.Job) string {
	var all []string
	for _, j := range jobs {
		all = append(all, j.ID)
	}
	return strings.Join(all, " ")
}

func TestOneProblemInEveryGuise(t *testing.T) {
	sources, err := Files([]string{"testdata/files"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	jobs := readAll(t, Options{}, sources...)
	if len(jobs) != 8 {
		t.Fatalf("read %s", ids(jobs))
	}
	for _, j := range jobs {
		if got := sketch(j); got != bare && got != named && got != "0,1,2|0,1,2|"+bare {
			t.Errorf("%s: %s %s", j.ID, got, j.Error)
		}
	}
}

func TestFolders(t *testing.T) {
	root := t.TempDir()
	for _, name := range []string{"b/plan.csv", "a/plan.csv", "z.csv", ".hidden", "README.md", "~$z.xlsx", ".git/x.csv", "z.csv~"} {
		path := filepath.Join(root, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, []byte("7"), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.Symlink(root, filepath.Join(root, "a", "loop")); err != nil {
		t.Fatal(err)
	}
	t.Chdir(root)
	sources, err := Files([]string{".", "-", "z.csv"}, strings.NewReader("8"))
	if err != nil {
		t.Fatal(err)
	}
	if got, want := ids(readAll(t, Options{}, sources...)), "a/plan.csv b/plan.csv z.csv stdin z.csv~2"; got != want {
		t.Errorf("read %s, want %s", got, want)
	}
	for _, paths := range [][]string{{"missing"}, {"-", "-"}, {t.TempDir()}} {
		if _, err := Files(paths, nil); err == nil {
			t.Errorf("%v gave no error", paths)
		}
	}
}

func TestIDs(t *testing.T) {
	const job = `{"costs":[[1]]}`
	for content, want := range map[string]string{
		job + "\n":                             "f",
		job + "\n\n" + job:                     "f:1 f:3",
		job + job + job:                        "f:1 f:1#2 f:1#3",
		"[" + job + "," + job + "]":            "f#1 f#2",
		`{"id":"f:2","costs":[]}` + "\n" + job: "f:2 f:2~2",
		`{"costs":[["a"]],"id":17}`:            "17",
	} {
		if got := ids(readAll(t, Options{}, source("in/f", content))); got != want {
			t.Errorf("%s: ids %s, want %s", content, got, want)
		}
	}
	twice := source("f", `{"id":"a","costs":[[1]]}`)
	example{want: "1 & invalid", told: `the id "a" belongs to an earlier job`}.compare(t, readAll(t, Options{}, twice, twice))
}

func TestFailureOfTheSourceIsNeverAJob(t *testing.T) {
	broken := errors.New("connection reset")
	jobs := strings.Repeat(`{"costs":[[1,2],[3,4]]}`+"\n", 4000)
	for name, content := range map[string]string{
		"json": jobs, "csv": strings.Repeat("1,2\n", 30_000), "orlib": "2\n1 2\n3 4\n", "gzip": gzipped(jobs), "zstd": zstded(jobs),
		"npy": npy("<f8", false, "2, 2", []float64{1, 2, 3, 4}), "xlsx": workbook(t, nil), "long": manyProblems(3000),
		"mtx": "%%MatrixMarket matrix array real general\n1 1\n55\n",
	} {
		for _, length := range []int{0, 3, len(content) / 2, len(content) - 1} {
			cut := streamSource(name, func() io.Reader { return io.MultiReader(strings.NewReader(content[:length]), iotest.ErrReader(broken)) })
			err := Read(context.Background(), []Source{cut}, Options{}, func(j *model.Job) error {
				if sketch(*j) != "1 2/3 4" {
					t.Errorf("%s cut at %d gave the job %s %s", name, length, phrase.Shorten(sketch(*j), 40), j.Error)
				}
				return nil
			})
			if !errors.Is(err, broken) {
				t.Errorf("%s cut at %d: %v", name, length, err)
			}
		}
	}
}

func TestReadStops(t *testing.T) {
	sources := []Source{streamSource("endless", func() io.Reader { return &endless{text: `{"costs":[[1]]}` + "\n"} })}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	enough, seen := errors.New("enough"), 0
	if err := Read(ctx, sources, Options{}, func(*model.Job) error { return enough }); !errors.Is(err, enough) {
		t.Errorf("visit's error became %v", err)
	}
	if err := Read(ctx, sources, Options{Limits: Limits{MaxJobs: 5}}, func(*model.Job) error { seen++; return nil }); !errors.Is(err, ErrTooManyJobs) || seen != 5 {
		t.Errorf("after %d jobs: %v", seen, err)
	}
	if err := Read(ctx, sources, Options{}, func(*model.Job) error { cancel(); return nil }); !errors.Is(err, context.Canceled) {
		t.Errorf("canceling gave %v", err)
	}
}

func TestCancelEndsAWaitForInput(t *testing.T) {
	stdin, typed := io.Pipe()
	defer typed.Close()
	sources, err := Files([]string{"-"}, stdin)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		_, _ = io.WriteString(typed, "4,1\n")
		time.AfterFunc(20*time.Millisecond, cancel)
	}()
	if err := Read(ctx, sources, Options{}, func(*model.Job) error { return errors.New("half a table became a job") }); !errors.Is(err, context.Canceled) {
		t.Errorf("canceling gave %v", err)
	}
}

// endless repeats a text for ever.
type endless struct {
	text string
	at   int
}

func (e *endless) Read(p []byte) (int, error) {
	for k := range p {
		p[k] = e.text[e.at%len(e.text)]
		e.at++
	}
	return len(p), nil
}

func TestDryRun(t *testing.T) {
	var out bytes.Buffer
	invalid, err := DryRun(context.Background(), &out, []Source{
		source("plan.csv.gz", gzipped("Woche 7;;\n;weld;paint\nAna;4,5;x\nZo\xeb;2;\n")), source("bad\x1b.json", "{}"),
	}, Options{})
	want := fmt.Sprintln(`plan.csv.gz: Windows-1252, text separated by semicolons, gzip
  plan.csv.gz: 2 rows × 2 columns, minimax
    read as:  a grid: rows named in column 1 (Ana to Zoë), columns named in line 2 (weld to paint); left out: line 1 "Woche 7"
    rows:     Ana, Zoë
    columns:  weld, paint
    costs:    2 to 4.5, 2 forbidden pairs
    note:     line 1, "Woche 7", is a title
    note:     the decimal mark is the comma
    warning:  1 blank cell (line 4, column 3) was read as forbidden; --blank zero reads blanks as 0
bad\x1b.json: JSON
  bad\x1b.json: invalid
    bad\x1b.json, line 1: the problem has no matrix: give "costs", or "rows", "columns" and "entries"
2 jobs, 1 invalid. Nothing was stored or solved.`)
	if invalid != 1 || err != nil || out.String() != want {
		t.Errorf("%d invalid, %v:\n%s", invalid, err, &out)
	}
}
