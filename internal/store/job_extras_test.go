package store

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"io"
	"reflect"
	"slices"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
)

var extendedJobs = []model.Job{
	{ID: "roster", Ranked: true, Reading: "choices", Problem: problem.Problem{
		Matrix: problem.Matrix{Rows: 2, Columns: 3, Cells: []float64{1, 2}, RowStart: []int32{0, 1, 2}, ColumnIndex: []int32{0, 2}},
		Loads: problem.Loads{
			RowMin: []int32{0, 1}, RowMax: []int32{2, problem.NoLimit}, ColumnMin: []int32{0, 0, 1}, ColumnMax: []int32{1, 2, 3},
		},
		Pinned: []problem.Cell{{Row: 1, Column: 2}}, ForbiddenPairs: []problem.Cell{{Column: 1}, {Row: 1}}, MaxCost: new(0.0),
		Previous: []problem.Cell{{Row: 1, Column: 1}}, Prefer: problem.PreferPrevious,
	}},
	{ID: "points", Problem: problem.Problem{
		Matrix:   problem.Matrix{Rows: 1, Columns: 2},
		Points:   &problem.Points{Metric: problem.Haversine, Dimensions: 2, Coordinates: [2][]float64{{1, 2}, {3, 4.5, -5, 6}}},
		Previous: []problem.Cell{}, Explain: true, Alternatives: 300,
	}},
}

// These bytes are in users' databases. They must decode to extendedJobs for ever.
const extendedEncoding = "06726f737465720000000000250203000000010203ff070763686f69636573000102ffffffff07000001010102020001010000" +
	"00000000000000010101010101000202020406706f696e74730000000000200102000000803a000302ac0240000000000000f03f000000000000" +
	"00400000000000000840000000000000124000000000000014c00000000000001840"

func TestExtrasComeBackAsStored(t *testing.T) {
	data := encodeJobs(t, extendedJobs)
	if got := hex.EncodeToString(data); got != extendedEncoding {
		t.Fatalf("the encoding is now %s", got)
	}
	decoder := decoderOf(slices.Concat(data, data))
	for range extendedJobs {
		if _, err := decoder.next(); err != nil { // passed over, with costs unread
			t.Fatal(err)
		}
	}
	for _, want := range extendedJobs {
		expectJob(t, decoder, want)
	}
}

// A field that no sample sets may be one that the encoder forgets.
func TestTheSamplesSetEveryFieldOfAJob(t *testing.T) {
	samples := slices.Concat(releasedJobs, extendedJobs)
	for _, field := range reflect.VisibleFields(reflect.TypeFor[model.Job]()) {
		sets := func(job model.Job) bool { return !reflect.ValueOf(job).FieldByIndex(field.Index).IsZero() }
		if field.IsExported() && field.Name != "Remedies" && !slices.ContainsFunc(samples, sets) {
			t.Errorf("no sample sets %s: give it a tag in the table of fields, and set it in a sample", field.Name)
		}
	}
}

func TestOnlyJobsThatNeedItGetTheExtendedEncoding(t *testing.T) {
	encoder := jobEncoder{out: bufio.NewWriter(io.Discard)}
	lexicographic := model.Job{ID: "lex", Problem: problem.Problem{Objective: problem.LexMinimax}}
	for want, jobs := range map[int16][]model.Job{encodingBinary: releasedJobs, encodingExtended: append([]model.Job{lexicographic}, extendedJobs...)} {
		for k := range jobs {
			if got, err := encoder.encode(&jobs[k]); got != want || err != nil {
				t.Errorf("job %s has encoding %d, %v", jobs[k].ID, got, err)
			}
		}
	}
}

func TestDigestsMatchThoseAlreadyStored(t *testing.T) {
	digest := NewDigest()
	for _, job := range releasedJobs {
		job.Reading = "a grid"
		digest.Add(&job)
	}
	released, _ := hex.DecodeString(releasedEncoding)
	if want := sha256.Sum256(released); !bytes.Equal(digest.Sum(), want[:]) {
		t.Fatal("a rerun under an old idempotency key would be a conflict")
	}
}
