package format

import (
	"time"

	"assignq/internal/format/option"
	"assignq/internal/model"
)

// The doors need no other package of the readers. Package option describes these.
type (
	// Options says how to read files, and what jobs get when they do not say for themselves.
	Options = option.Options
	// Asks are the fields of a problem that options can give.
	Asks = option.Asks
	// Limits bounds what is read.
	Limits = option.Limits
	// Setting describes one name that Options.Set takes.
	Setting = option.Setting
	// Wording says how a door's users would set an option.
	Wording = option.Wording
)

// ErrUnknownSetting is what Options.Set wraps when it is given a name that it does not take.
var ErrUnknownSetting = option.ErrUnknownSetting

// Settings lists what Options.Set takes.
func Settings() []Setting { return option.Settings() }

// AsFlag is the Wording of the command line, and the default.
func AsFlag(name, value string) string { return option.AsFlag(name, value) }

// AsQuery is the Wording of HTTP.
func AsQuery(name, value string) string { return option.AsQuery(name, value) }

// ParseDuration reads a duration such as 1m30s, or a number of seconds.
func ParseDuration(text string) (time.Duration, error) { return option.ParseDuration(text) }

// Revise changes a job's fields to those that the asks give, and validates it, as Asks.Revise describes.
func Revise(job *model.Job, asks Asks, w Wording) error { return asks.Revise(job, w) }
