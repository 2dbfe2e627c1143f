package web

import (
	"encoding/json"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/store"
)

const (
	// largeJobBytes is the worker's memory past which a job's page waits for other large ones.
	largeJobBytes   = 64 << 20
	smallJobsAtOnce = 4
	pairsPerPage    = 50
	leftOutShown    = 200
	tagsShown       = 20
)

// jobPage holds only what is shown, so that a slow client keeps no large job in memory.
type jobPage struct {
	Batch    progress
	Number   int
	Path, ID string
	// Status is "waiting" while there is no result.
	Status, Error     string
	Retryable         bool
	Notices, Warnings []string

	ValueName, Value, Bottleneck string
	Proof                        []string
	Facts, Covering              []fact
	Map                          *heatMap

	Pairs                               []pairLine
	PairCount, EarlierPairs, LaterPairs int
	Priced                              bool
	LeftOut                             []string
	LeftOutCount                        int
}

type fact struct{ Name, Value string }

type pairLine struct {
	Row, Column, Cost, RowPrice, ColumnPrice string
	Bottleneck                               bool
}

func (s *Site) showJob(v *visit) error {
	batch, err := s.batchOf(v)
	if err != nil {
		return err
	}
	number, err := strconv.Atoi(v.PathValue("number"))
	if err != nil || number < 1 || number > int(batch.JobCount) {
		return refusal(http.StatusNotFound, "there is no such job: this batch has %s", phrase.Plural(int(batch.JobCount), "job"))
	}
	j := &jobPage{Batch: progressOf(batch), Number: number, Path: jobPath(batch.ID, number-1), ID: "Job " + count(number), Status: "waiting"}
	if err := s.readJob(v, j); err != nil {
		return err
	}
	p := page{Template: "job", Title: j.ID, Content: j}
	if j.Status == "waiting" {
		ctx, cancel := v.queryContext()
		defer cancel()
		if j.Notices, err = s.service.Notices(ctx, batch); err != nil {
			return err
		}
		p.Refresh = max(j.Batch.refresh(), busyRefresh)
	}
	return v.render(p)
}

func (s *Site) readJob(v *visit, j *jobPage) error {
	ctx, cancel := v.queryContext()
	defer cancel()
	chunk, err := s.service.Store.ChunkAt(ctx, j.Batch.ID, int32(j.Number-1))
	if err != nil {
		return err
	}
	places := s.smallJobs
	if chunk.Memory > largeJobBytes {
		// A waiting job's page is fetched every second, which is too often to read a large matrix.
		if ended, err := s.service.Store.OutlinesAt(ctx, j.Batch.ID, []int32{int32(j.Number - 1)}); err != nil || len(ended) == 0 {
			return err
		}
		places = s.largeJobs
	}
	select {
	case places <- struct{}{}:
		defer func() { <-places }()
	case <-ctx.Done():
		return refusal(http.StatusServiceUnavailable, "the server is busy drawing other matrices; try again shortly")
	}
	result, err := s.resultOf(v, j)
	if err != nil {
		return err
	}
	input := s.service.OpenInput(v.Context(), &chunk)
	job, err := input.JobAt(j.Number - 1)
	if err != nil {
		return err
	}
	j.describe(job, result)
	if job.Error != "" {
		return nil
	}
	cells := newSurvey(job, result)
	if err := input.EachCell(job, cells.add); err != nil {
		return err
	}
	j.Map, j.Proof = cells.draw(v.number("level")), cells.proof()
	if worst, ties := cells.bottleneck(); ties > 0 {
		if j.Bottleneck = rowLabel(job, int(worst.Row)) + " on " + columnLabel(job, int(worst.Column)); ties > 1 {
			j.Bottleneck += ", tied with " + phrase.Plural(ties-1, "other")
		}
	}
	if result != nil && result.Status.Assigned() {
		j.listPairs(job, result, v.number("pairs"))
	}
	return nil
}

// resultOf returns nil for a job that has not ended.
func (s *Site) resultOf(v *visit, j *jobPage) (*model.Result, error) {
	ctx, cancel := v.queryContext()
	defer cancel()
	result, err := s.service.Store.Result(ctx, j.Batch.ID, j.Number-1)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	}
	return result, err
}

func (j *jobPage) describe(job *model.Job, result *model.Result) {
	j.ID, j.Warnings = job.ID, job.Warnings
	if job.Error == "" {
		j.Facts = problemFacts(job)
	}
	j.Facts = append(j.Facts, tagFacts(job.Tags)...)
	if result == nil {
		return
	}
	j.ID, j.Status, j.Error, j.Warnings = result.ID, result.Status.String(), result.Error, result.Warnings
	j.Retryable = result.Status == model.Failed || result.Status == model.Canceled
	if result.Status.Answered() {
		j.Facts = append(j.Facts, fact{"Solved in", milliseconds(result.SolveMS)})
	}
	if result.Value.Valid {
		j.ValueName, j.Value = "Total", phrase.Cost(result.Value.Number, result.Durations)
		if result.Objective.Bottleneck() {
			j.ValueName = "Worst pair"
		} else if job.UnassignedCost != nil {
			j.ValueName = "Total, with the rows left out"
		}
		if j.ValueName != "Total" {
			j.Facts = slices.Insert(j.Facts, 0, fact{"Total of the pairs", phrase.Cost(result.Total, result.Durations)})
		}
	}
	j.Covering = coveringFacts(result)
}

func problemFacts(job *model.Job) []fact {
	size := count(job.Rows) + " × " + count(job.Columns)
	if job.Sparse() {
		size += ", sparse"
	}
	facts := []fact{{"Objective", job.Objective.String()}, {"Method", job.Method.String()}, {"Size", size}}
	if job.Partial {
		facts = append(facts, fact{"Partial", "as many pairs as possible"})
	}
	if job.ColumnMax != nil {
		facts = append(facts, fact{"Places in the columns", count(places(job))})
	}
	if job.UnassignedCost != nil {
		facts = append(facts, fact{"Each row left out adds", phrase.Cost(*job.UnassignedCost, job.Durations)})
	}
	if job.TimeLimit > 0 {
		facts = append(facts, fact{"Time limit", job.TimeLimit.String()})
	}
	return facts
}

func tagFacts(text []byte) []fact {
	var tags map[string]json.RawMessage
	_ = json.Unmarshal(text, &tags) // the text is an object, or empty
	var facts []fact
	for name, raw := range tags {
		value := string(raw)
		_ = json.Unmarshal(raw, &value) // what is not a string stays as JSON
		facts = append(facts, fact{"Tag " + shown(name, nameRunes), shown(value, nameRunes)})
	}
	slices.SortFunc(facts, func(a, b fact) int { return strings.Compare(a.Name, b.Name) })
	return facts[:min(len(facts), tagsShown)]
}

func coveringFacts(result *model.Result) []fact {
	c := result.Covering
	if c == nil || len(result.Pairs) == 0 {
		return nil
	}
	var facts []fact
	if result.Objective.Bottleneck() && c.BasicLevel.Valid && c.FinalLevel.Valid {
		facts = []fact{{"Basic level", phrase.Cost(c.BasicLevel.Number, result.Durations)}, {"Final level", phrase.Cost(c.FinalLevel.Number, result.Durations)}}
	}
	return append(facts, fact{"Circles", count(c.Circles)}, fact{"Forced steps", count(c.ForcedSteps)}, fact{"Choice steps", count(c.ChoiceSteps)},
		fact{"Modifications", count(c.Modifications)}, fact{"Repairs", count(c.Repairs)}, fact{"Resolved by", c.ResolvedBy.String()})
}

// listPairs lists one page of pairs, which starts at the given number, and the rows left out.
func (j *jobPage) listPairs(job *model.Job, result *model.Result, number int) {
	first := max(min(number, len(result.Pairs))-1, 0)
	beyond := min(first+pairsPerPage, len(result.Pairs))
	if first > 0 {
		j.EarlierPairs = max(first-pairsPerPage, 0) + 1
	}
	if j.PairCount = len(result.Pairs); beyond < j.PairCount {
		j.LaterPairs = beyond + 1
	}
	duals := result.Certificate.Duals
	j.Priced = duals != nil && len(duals.Rows) == job.Rows && len(duals.Columns) == job.Columns
	for _, pair := range result.Pairs[first:beyond] {
		line := pairLine{Row: rowLabel(job, int(pair.Row)), Column: columnLabel(job, int(pair.Column)), Cost: phrase.Cost(pair.Cost, job.Durations), Bottleneck: isBottleneck(result, pair)}
		if j.Priced {
			line.RowPrice, line.ColumnPrice = price(duals.Rows[pair.Row], job), price(duals.Columns[pair.Column], job)
		}
		j.Pairs = append(j.Pairs, line)
	}
	j.LeftOutCount = result.Rows - len(result.Pairs)
	for k, row := range result.Unassigned(problem.RowSide) {
		if k == leftOutShown {
			break
		}
		j.LeftOut = append(j.LeftOut, rowLabel(job, int(row)))
	}
}

// price hides the last digits, which hold only the rounding of the sums that made it.
func price(x float64, job *model.Job) string {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	return phrase.Cost(x+0, job.Durations)
}

func rowLabel(job *model.Job, row int) string {
	return shown(job.RowLabel(int32(row)), nameRunes)
}

func columnLabel(job *model.Job, column int) string {
	return shown(job.ColumnLabel(int32(column)), nameRunes)
}
