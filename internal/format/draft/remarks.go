package draft

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

// Remarks are what a reader has to say of a job.
type Remarks struct {
	Warnings []phrase.Message
	// Notes are for a dry run.
	Notes []string
	// Layout says what the rows and columns are, and LeftOut lists the parts of the file that are neither.
	Layout  string
	LeftOut []string
	// Sided is a warning for a job in which it matters which side is the rows.
	Sided phrase.Message
	// Rival is a warning that a layout gives for the case that the table is read as a grid instead.
	Rival phrase.Message
	// Ignored holds the names in the option ignore that were found.
	Ignored []string

	// rounded counts the whole numbers that float64 changed, and firstRounded describes one.
	rounded      int
	firstRounded string
	// warned holds the messages of WarnOnce.
	warned []string
}

// Shared returns a copy that each of several jobs may add to.
func (r Remarks) Shared() Remarks {
	r.Warnings, r.Notes, r.LeftOut = slices.Clip(r.Warnings), slices.Clip(r.Notes), slices.Clip(r.LeftOut)
	return r
}

func (r *Remarks) add(more Remarks) {
	r.Warnings, r.Notes = append(r.Warnings, more.Warnings...), append(r.Notes, more.Notes...)
	r.LeftOut, r.Ignored = append(r.LeftOut, more.LeftOut...), append(r.Ignored, more.Ignored...)
	r.Layout, r.Sided = cmp.Or(more.Layout, r.Layout), more.Sided.Or(r.Sided)
}

// Attribute says which of a job's several files the remarks are about.
func (r *Remarks) Attribute(source string) {
	for k, warning := range r.Warnings {
		r.Warnings[k] = phrase.Compose("%s: %s", source, warning)
	}
	for k, part := range r.LeftOut {
		r.LeftOut[k] = part + " of " + source
	}
	r.Layout, r.Sided = "", phrase.Message{}
}

// reading is the one line that says how the file was read.
func (r *Remarks) reading() string {
	if r.Layout == "" || r.LeftOut == nil {
		return r.Layout
	}
	return r.Layout + "; left out: " + scan.Storable(List(r.LeftOut, 4))
}

// List shows the first items of a list, and counts the rest.
func List(items []string, most int) string {
	if len(items) <= most+1 {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(items[:most], ", "), phrase.Count(len(items)-most))
}

// QuotedList is List for users' text.
func QuotedList(names []string, most int) string {
	quoted := slices.Clone(names)
	for k, name := range names[:min(len(names), most+1)] {
		quoted[k] = phrase.Quote(name)
	}
	return List(quoted, most)
}

// Sprintf makes a message.
func (d *Draft) Sprintf(message string, args ...any) phrase.Message {
	made := d.Options.Sprintf(message, args...)
	made.Text = scan.Storable(made.Text)
	return made
}

// Warn adds a warning to the job's result.
func (d *Draft) Warn(message string, args ...any) {
	d.Remarks.Warnings = append(d.Remarks.Warnings, d.Sprintf(message, args...))
}

// WarnOnce is Warn for something that may happen at every cell.
func (d *Draft) WarnOnce(message string, args ...any) {
	if !slices.Contains(d.Remarks.warned, message) {
		d.Remarks.warned = append(slices.Clip(d.Remarks.warned), message)
		d.Warn(message, args...)
	}
}

// Note adds to what a dry run says of the job.
func (d *Draft) Note(message string, args ...any) {
	d.Remarks.Notes = append(d.Remarks.Notes, d.Sprintf(message, args...).Text)
}

// Describe says how the file is laid out, and what its rows and columns are.
func (d *Draft) Describe(message string, args ...any) {
	d.Remarks.Layout = d.Sprintf(message, args...).Text
}

// Part names a part of a file by its place, such as "line 5", and by its text in quotes. It may lack either.
type Part struct{ Place, Quoted string }

// Titled returns the part at a place, whose title may be empty.
func Titled(place, title string) Part {
	if title == "" {
		return Part{Place: place}
	}
	return Part{place, phrase.Quote(title)}
}

// String names the part as the subject of a sentence: `line 5, "Total",`.
func (p Part) String() string {
	if p.Place == "" || p.Quoted == "" {
		return p.Place + p.Quoted
	}
	return p.Place + ", " + p.Quoted + ","
}

// LeaveOut records a part of the file that goes unused.
func (d *Draft) LeaveOut(part Part) {
	d.Remarks.LeftOut = append(d.Remarks.LeftOut, strings.TrimSpace(part.Place+" "+part.Quoted))
}

// Omit is LeaveOut with a warning, which the reason completes.
func (d *Draft) Omit(part Part, reason string, args ...any) {
	d.LeaveOut(part)
	d.Warn("%s %s", part, d.Sprintf(reason, args...))
}

// foreignScript is what another code page turns into: Western names have only the odd accent.
var foreignScript = regexp.MustCompile(`[^\x00-\x7f]{3}|[³¹¿¡¯£][a-z]`)

// NoteLegacy takes note of text that was read as Windows-1252.
func (d *Draft) NoteLegacy(text string) {
	if foreignScript.MatchString(text) {
		d.WarnOnce("the text is not UTF-8 and was read as Windows-1252, giving names such as %s; "+
			"{encoding} names another", phrase.Quote(text))
	}
}

// NoteRounded counts a number that lost digits. Only the first one's cell is described.
func (d *Draft) NoteRounded(x float64, cell func() string) {
	d.Remarks.rounded++
	if d.Remarks.rounded == 1 {
		d.Remarks.firstRounded = fmt.Sprintf("%s is a whole number that float64 cannot hold, and was read as %s",
			cell(), phrase.Shorten(strconv.FormatFloat(x, 'f', 0, 64), 40))
	}
}

func (d *Draft) warnOfRounding() {
	if r := &d.Remarks; r.rounded == 1 {
		d.Warn("%s", r.firstRounded)
	} else if r.rounded > 1 {
		d.Warn("%s; %s lost digits in all", r.firstRounded, phrase.Plural(r.rounded, "number"))
	}
}
