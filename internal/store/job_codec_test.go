package store

import (
	"bufio"
	"bytes"
	"encoding/hex"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"assignq/internal/model"
	"assignq/internal/problem"
)

func encodeJobs(t testing.TB, jobs []model.Job) []byte {
	var data bytes.Buffer
	encoder := jobEncoder{out: bufio.NewWriter(&data)}
	for k := range jobs {
		if _, err := encoder.encode(&jobs[k]); err != nil {
			t.Fatal(err)
		}
	}
	if err := encoder.out.Flush(); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func decoderOf(data []byte) *jobDecoder {
	return &jobDecoder{in: bufio.NewReaderSize(bytes.NewReader(data), 64<<10), limit: 1 << 20}
}

func expectJob(t *testing.T, decoder *jobDecoder, want model.Job) {
	t.Helper()
	job, err := decoder.next()
	if err = errors.Join(err, decoder.loadCosts()); err != nil {
		t.Fatal(err)
	}
	got := *job
	for k, cost := range want.Cells {
		if math.Float64bits(cost) != math.Float64bits(got.Cells[k]) {
			t.Fatalf("job %s: cost %d is %v, want %v", want.ID, k, got.Cells[k], cost)
		}
	}
	if len(got.Cells) == len(want.Cells) {
		got.Cells = want.Cells
	}
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %+v\nwant %+v", got, want)
	}
}

var releasedJobs = []model.Job{
	{
		ID: "shift", Method: model.MethodPaper, TimeLimit: 90 * time.Second, Durations: true, Tags: []byte(`{"a":1}`), Warnings: []string{"w"},
		Problem: problem.Problem{Matrix: problem.Matrix{Rows: 2, Columns: 2, Cells: []float64{1, -2, problem.Forbidden, 4}}, Objective: problem.MaxSum,
			Names: problem.Names{RowNames: []string{"Zoë", ""}, ColumnNames: []string{"x", "y"}}},
	},
	{ID: "bad", Error: "line 2: ragged"},
	{ID: "sparse", Problem: problem.Problem{
		Matrix:    problem.Matrix{Rows: 2, Columns: 3, Cells: []float64{0.1, 1e300}, RowStart: []int32{0, 0, 2}, ColumnIndex: []int32{0, 2}},
		Objective: problem.MinSum, Loads: problem.Loads{ColumnMax: []int32{0, 1, math.MaxInt32}}, UnassignedCost: new(2.5),
	}},
	{ID: "wide", Problem: problem.Problem{Matrix: problem.Matrix{Rows: 1, Columns: 2, Cells: []float64{70000, problem.Forbidden}}, Partial: true}},
}

// These bytes are in users' databases. They must decode to releasedJobs for ever.
const releasedEncoding = "05736869667400077b2261223a317d01017703011002028088aca3cf0202045a6fc3ab0002017801790303c30d036261640e6c696e6520" +
	"323a207261676765640000000000000000000001000673706172736500000002000d020300000000000000000004400001ffffffff0700" +
	"020002409a9999999999b93f9c7500883ce4377e0477696465000000000002010200000001e0c50802"

func TestReleasedEncodingStillReads(t *testing.T) {
	data, err := hex.DecodeString(releasedEncoding)
	if err != nil {
		t.Fatal(err)
	}
	decoder := decoderOf(data)
	for _, want := range releasedJobs {
		expectJob(t, decoder, want)
	}
}

func TestCostsSurviveBitForBit(t *testing.T) {
	edges := []float64{
		problem.Forbidden, 0, 1, 2, 7, -8, 1000, math.MaxInt32 - 9, math.MinInt32, math.MaxInt32 - 1, math.MaxInt32,
		math.Copysign(0, -1), 0.5, 1 << 53, 1 << 63, -1 << 63, math.MaxFloat64, -math.MaxFloat64, 5e-324,
	}
	random := rand.New(rand.NewPCG(1, 2))
	jobs := make([]model.Job, 300)
	for k := range jobs {
		job := &jobs[k]
		job.ID, job.Rows, job.Columns = strings.Repeat("i", 1+random.IntN(5)), 1+random.IntN(3), 1+random.IntN(3)
		if k%11 == 0 {
			job.Columns, job.Warnings = 3*costsPerBlock+1, []string{strings.Repeat("long", 20000)}
		}
		for range job.Rows * job.Columns {
			job.Cells = append(job.Cells, edges[random.IntN(1+k%len(edges))])
		}
	}
	decoder := decoderOf(encodeJobs(t, jobs))
	for k, want := range jobs {
		if k%7 != 0 {
			expectJob(t, decoder, want)
		} else if skipped, err := decoder.next(); err != nil || skipped.ID != want.ID {
			t.Fatalf("job %d: %v", k, err)
		}
	}
}

func TestTruncatedInputIsUnreadable(t *testing.T) {
	jobs := slices.Concat(releasedJobs, extendedJobs)
	data := encodeJobs(t, jobs)
	for size := range len(data) {
		decoder, err := decoderOf(data[:size]), error(nil)
		for k := 0; k < len(jobs) && err == nil; k++ {
			if _, err = decoder.next(); err == nil {
				err = decoder.loadCosts()
			}
		}
		if !errors.Is(err, ErrUnreadableInput) {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func FuzzJobDecoder(f *testing.F) {
	for k := range releasedJobs {
		f.Add(encodeJobs(f, releasedJobs[k:]))
	}
	for k := range extendedJobs {
		f.Add(encodeJobs(f, extendedJobs[k:]))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		decoder := decoderOf(data)
		job, err := decoder.next()
		if err != nil || decoder.loadCosts() != nil {
			return
		}
		cells := job.Rows * job.Columns
		if job.Points != nil {
			cells = 0
		} else if job.Sparse() {
			cells = int(job.RowStart[job.Rows])
		}
		if len(job.Cells) != cells {
			t.Fatalf("%d costs for %d cells", len(job.Cells), cells)
		}
	})
}
