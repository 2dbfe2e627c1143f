package format

import (
	"assignq/internal/format/option"
)

// The doors need no other package of the readers. Package option describes these.
type (
	// Options says how to read files, and what jobs get when they do not say for themselves.
	Options = option.Options
	// Asks holds the options that give a problem's fields.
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
