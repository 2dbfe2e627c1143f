package store

import "time"

// How a batch stands against the time it is due.
const (
	OnTime = "on_time"
	AtRisk = "at_risk" // not yet late, but on course to be
	Late   = "late"
)

// Lateness is OnTime, AtRisk or Late, or empty for a batch that is not due at any time.
// The view batch_summary follows the same rules.
func (b *Batch) Lateness() string {
	if b.DueAt == nil {
		return ""
	}
	end := time.Now()
	if b.Ended() {
		end = *b.FinishedAt
	}
	if end.After(*b.DueAt) {
		return Late
	}
	if expected := b.ExpectedEnd(); expected != nil && expected.After(*b.DueAt) {
		return AtRisk
	}
	return OnTime
}

// ExpectedEnd is when a running batch that is due will end, at its pace so far. The first results
// say little about the pace, so it is nil for a minute, or a tenth of the time allowed if that is less.
func (b *Batch) ExpectedEnd() *time.Time {
	const mostSeconds = 1e9 // keeps a stalled batch's forecast within a Duration
	finished, elapsed := b.Counts().Finished(), b.Elapsed()
	if b.DueAt == nil || b.StartedAt == nil || b.Ended() || finished == 0 || elapsed < min(time.Minute, b.DueAt.Sub(b.StartAt)/10) {
		return nil
	}
	seconds := min(mostSeconds, elapsed.Seconds()*float64(b.JobCount)/float64(finished))
	return new(b.StartedAt.Add(time.Duration(seconds * float64(time.Second))))
}
