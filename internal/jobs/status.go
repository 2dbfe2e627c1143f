package jobs

import (
	"strconv"
	"time"

	"assignq/internal/store"
)

// Status is a batch as commands, HTTP and webhooks show it in JSON.
type Status struct {
	ID       string       `json:"id"`
	Name     string       `json:"name"`
	State    string       `json:"state"`
	Priority string       `json:"priority"`
	Source   string       `json:"source"`
	Jobs     int32        `json:"jobs"`
	Finished int          `json:"finished"`
	Counts   StatusCounts `json:"counts"`

	CreatedAt  time.Time  `json:"created_at"`
	StartAt    time.Time  `json:"start_at"`
	StartedAt  *time.Time `json:"started_at"`
	FinishedAt *time.Time `json:"finished_at"`
	SolveMS    float64    `json:"solve_ms"`

	// DueAt and Lateness are set for a batch that is due at some time, and ExpectedEnd once its pace is known.
	DueAt       *time.Time `json:"due_at,omitempty"`
	Lateness    string     `json:"lateness,omitempty"`
	ExpectedEnd *time.Time `json:"expected_end,omitempty"`
	RevisedFrom *JobOrigin `json:"revised_from,omitempty"`

	Notices []string `json:"notices,omitempty"`
}

// JobOrigin names the job that a batch solves again.
type JobOrigin struct {
	BatchID string `json:"batch_id"`
	JobID   string `json:"job_id"`
}

// StatusCounts is the number of results of each status.
type StatusCounts struct {
	Optimal    int32 `json:"optimal"`
	Feasible   int32 `json:"feasible"`
	Infeasible int32 `json:"infeasible"`
	Invalid    int32 `json:"invalid"`
	Failed     int32 `json:"failed"`
	Canceled   int32 `json:"canceled"`
}

// StatusOf describes a batch, with the notices that Notices gave, if any.
func StatusOf(b *store.Batch, notices []string) Status {
	status := Status{
		ID: strconv.FormatInt(b.ID, 10), Name: b.Name, State: b.State, Priority: b.Priority, Source: b.Source,
		Jobs: b.JobCount, Finished: b.Counts().Finished(),
		Counts:    StatusCounts{b.Optimal, b.Feasible, b.Infeasible, b.Invalid, b.Failed, b.Canceled},
		CreatedAt: b.CreatedAt, StartAt: b.StartAt, StartedAt: b.StartedAt, FinishedAt: b.FinishedAt,
		SolveMS: b.SolveMS, Notices: notices,
		DueAt: b.DueAt, Lateness: b.Lateness(), ExpectedEnd: b.ExpectedEnd(),
	}
	if b.RevisedBatchID != 0 {
		status.RevisedFrom = &JobOrigin{BatchID: strconv.FormatInt(b.RevisedBatchID, 10), JobID: b.RevisedJobID}
	}
	return status
}
