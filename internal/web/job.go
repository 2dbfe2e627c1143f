package web

import (
	"context"
	"math"
	"net/http"
	"strconv"
	"strings"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/narrate"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/store"
)

const alternativesShown = 10

// jobPage holds only what is shown, so that a slow client keeps no large job in memory.
type jobPage struct {
	Batch    progress
	Number   int
	Path, ID string
	At       address
	// Status is "waiting" while there is no result.
	Status, Error, Reading string
	Retryable, Printing    bool
	Notices, Warnings      []string

	ValueName, Value, Bottleneck string
	Summary                      []fact
	Moved                        *moved
	Plan                         *plan
	Choices                      *rowChoices
	Changes                      *changes
	Alternatives                 []fact
	// Scatter is the caption of the plot, if the job has points, and Mappable is set if those are places.
	Scatter  string
	Mappable bool

	Proof           []string
	Facts, Covering []fact
	Map             *heatMap
}

func (s *Site) jobOf(v *visit) (batch *store.Batch, position int, err error) {
	if batch, err = s.batchOf(v); err != nil {
		return nil, 0, err
	}
	number, err := strconv.Atoi(v.PathValue("number"))
	if err != nil || number < 1 || number > int(batch.JobCount) {
		return nil, 0, refusal(http.StatusNotFound, "there is no such job: this batch has %s",
			phrase.Plural(int(batch.JobCount), "job"))
	}
	return batch, number - 1, nil
}

func (s *Site) showJob(v *visit) error {
	batch, position, err := s.jobOf(v)
	if err != nil {
		return err
	}
	return s.drawJob(v, batch, position, "")
}

// drawJob shows a job, with the reason why it was not solved again if there is one.
func (s *Site) drawJob(v *visit, batch *store.Batch, position int, complaint string) error {
	j := &jobPage{Batch: progressOf(batch), Number: position + 1, Path: jobPath(batch.ID, position),
		ID: "Job " + count(position+1), Status: "waiting"}
	j.At, j.Printing = addressOf(j.Path, v.URL.Query()), v.URL.Query().Has("print")
	worth, err := s.worthOpening(v, batch, position)
	if worth {
		err = s.gate.Examine(v.Caller, batch, position, func(ctx context.Context, stored *jobs.StoredJob) error {
			return s.fillJob(ctx, v, j, stored)
		})
	}
	if err != nil {
		return err
	}
	p := page{Template: "job", Title: j.ID, Content: j}
	if complaint != "" && j.Changes != nil {
		p.Status, j.Changes.Complaint = http.StatusUnprocessableEntity, complaint
	}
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

// worthOpening is false for a large job that is still waiting, whose page is fetched every second.
func (s *Site) worthOpening(v *visit, batch *store.Batch, position int) (bool, error) {
	ctx, cancel := v.queryContext()
	defer cancel()
	if large, err := s.gate.IsLarge(ctx, batch, position); err != nil || !large {
		return err == nil, err
	}
	ended, err := s.service.Store.OutlinesAt(ctx, batch.ID, []int32{int32(position)})
	return len(ended) > 0, err
}

func (s *Site) fillJob(ctx context.Context, v *visit, j *jobPage, stored *jobs.StoredJob) (err error) {
	job, result := stored.Job, stored.Result
	if j.describe(job, result); job.Error != "" {
		return nil
	}
	j.showCosts(job, result, v.number("level"))
	if result == nil {
		return nil
	}
	if result.Status.Assigned() {
		j.Plan = planOf(stored, j.At, v.number("from"), j.Printing)
	}
	if !v.Key.ReadOnly {
		j.Changes = changesOf(job, j.At, v.PostForm)
	}
	if row := v.number("row"); row >= 1 && row <= job.Rows {
		if j.Choices, err = choicesOf(ctx, stored, j.At, int32(row-1)); err != nil {
			return err
		}
	}
	j.Moved, err = s.movedSince(ctx, v, stored)
	return err
}

func (j *jobPage) describe(job *model.Job, result *model.Result) {
	j.ID, j.Warnings, j.Reading = job.ID, job.Warnings, job.Reading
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
	if result.Status.Assigned() {
		j.summarise(job, result)
	}
	j.Covering = coveringFacts(result)
}

func (j *jobPage) summarise(job *model.Job, result *model.Result) {
	j.Summary = []fact{{"Pairs", count(len(result.Pairs))}, {"Rows left out", count(result.UnassignedCount(problem.RowSide))}}
	if !result.Value.Valid {
		return
	}
	j.ValueName, j.Value = "Total", readable(result.Value.Number, result.Durations)
	if result.Objective.Bottleneck() {
		j.ValueName, j.Value = "Worst pair", pairCost(result, result.Value.Number)
	} else if job.UnassignedCost != nil {
		j.ValueName = "Total, with the rows left out"
	}
	if j.ValueName != "Total" && !math.IsInf(result.Total, 0) {
		j.Summary = append(j.Summary, fact{"Total of the pairs", readable(result.Total, result.Durations)})
	}
	if !result.Objective.Bottleneck() && len(result.Pairs) > 0 {
		j.Summary = append(j.Summary, fact{"Worst pair", pairCost(result, worstPair(result).Cost)})
	}
	for _, other := range result.Alternatives[:min(len(result.Alternatives), alternativesShown)] {
		instead := *result
		instead.Pairs, instead.Value, instead.Total = other.Pairs, other.Value, other.Total
		j.Alternatives = append(j.Alternatives, alternativeOf(report.Compare(result, &instead)))
	}
}

func alternativeOf(d *report.Difference) fact {
	var moves []string
	for _, move := range d.Moves[:min(len(d.Moves), 6)] {
		from, to := move.Words()
		moves = append(moves, move.Row+": "+from+" → "+to)
	}
	if rest := len(d.Moves) - len(moves); rest > 0 {
		moves = append(moves, "and "+count(rest)+" more")
	}
	return fact{readable(d.After.Value.Number, d.After.Durations), shown(strings.Join(moves, "; "), messageRunes)}
}

// showCosts fills in the proof, and the plot or the heat map. Points have too many distances to survey.
func (j *jobPage) showCosts(job *model.Job, result *model.Result, level int) {
	cells, stored := newSurvey(job, result), job.Source().Stored()
	if cells.result != nil {
		argument := narrate.NewArgument(job, result)
		if stored {
			argument.ReadCosts()
		}
		j.Proof, cells.blocking = argument.Paragraphs(report.FitName), argument.Blocking
	}
	if stored {
		cells.read()
		j.Map = cells.draw(level)
	} else if hasScatter(job) {
		j.Scatter, j.Mappable = scatterCaption(job), job.Points.Metric == problem.Haversine
	}
	if worst, ties := cells.bottleneck(); ties > 0 {
		if j.Bottleneck = rowLabel(job, int(worst.Row)) + " on " + columnLabel(job, int(worst.Column)); ties > 1 {
			j.Bottleneck += ", tied with " + phrase.Plural(ties-1, "other")
		}
	}
}
