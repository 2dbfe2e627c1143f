package cli

import (
	"errors"
	"fmt"
	"time"

	"assignq/internal/jobs"
)

// startTime and dueTime are the words of --at and --due, checked before any server is started.
type (
	startTime string
	dueTime   string
)

func (t *startTime) UnmarshalText(text []byte) error {
	var trial jobs.Submission
	if err := trial.Schedule(string(text), "", time.Local); err != nil {
		return errors.Unwrap(err)
	}
	// A moment just gone still counts, so that a script may pass the present time.
	if time.Since(trial.StartAt) > time.Hour {
		return fmt.Errorf("%q is in the past; leave the flag out to start now", text)
	}
	*t = startTime(text)
	return nil
}

func (t *dueTime) UnmarshalText(text []byte) error {
	*t = dueTime(text)
	return errors.Unwrap(new(jobs.Submission).Schedule("", string(text), time.Local))
}
