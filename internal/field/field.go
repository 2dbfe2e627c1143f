// Package field holds the one table of a problem's fields. The JSON reader, flags, HTTP options, the
// dashboard's forms, the stored encoding and the problem writer all go by it.
//
//	table.go   the table
//	kinds.go   how each kind of value is read, written and stored
//	costs.go   the same for the matrix or the points
//	stated.go  values that have been read, and wait to be given to a job
//
// What a field means, and when it is valid, is for package problem to say.
package field

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"time"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/roster"
)

// Field is one member of a problem's JSON.
type Field struct {
	Name string
	// Kind is nil for the fields that frame a job: its id, matrix, names and tags. The JSON reader, the
	// problem writer and the stored encoding each have their own code for those.
	Kind Kind
	// AliasOf is set if this is another name for a field. An alias is read, and never written.
	AliasOf string
	// Tag identifies the field in stored jobs, so it never changes. A new field takes the next one.
	// It is 0 for the first release's fields, which have fixed places in the encoding.
	Tag int
	// Flag and Form are zero for a field that only JSON can give.
	Flag Flag
	Form Form

	written rank
}

// Flag describes a field as a flag and as an HTTP option.
type Flag struct {
	// Name is empty if it is the same as the field's.
	Name                     string
	Group, Placeholder, Help string
	// Repeats is set if each use adds to the earlier ones.
	Repeats bool
}

// The groups of flags.
const (
	problemFlags = "Problem"
	rosterFlags  = "Rosters"
)

// Form describes a field on the dashboard.
type Form struct {
	// Section is a part of the form that solves a file, and Place orders the fields within it.
	Section string
	Place   int
	// Hint stands in the empty field.
	Label, Hint string
	// RevisePlace orders the form that solves a job again. It is 0 for a field that is not there.
	RevisePlace int
}

// The sections of the dashboard's form that hold fields.
const (
	Sharing = "Sharing and leaving out"
	Rules   = "Rules and questions"
	Running = "Running it"
)

// rank orders the fields in written JSON. Those of one rank keep the table's order.
type rank int8

const (
	early rank = iota - 1
	_          // the default
	late
	withCosts // AppendCosts writes the field
)

// Kind reads, writes and stores one type of value, and knows where a job keeps it.
type Kind interface {
	// Read takes the JSON value that comes next, which is not null.
	Read(s *Stated, name string, in Reader) error
	// Parse takes the text of one flag or option. Messages call that by its label, such as --row-min.
	Parse(s *Stated, name string, label phrase.Message, text string) error
	// Given reports whether a job has other than the default. Only then is the value written and stored.
	Given(*model.Job) bool
	AppendJSON(dst []byte, job *model.Job) []byte
	Encode(Encoder, *model.Job)
	// Decode may rely on the job's size, and on the fields with lower tags.
	Decode(Decoder, *model.Job)
}

// Reader is the JSON parser. Each method takes the next value, and fails the job if that is of another type.
type Reader interface {
	Boolean(name string) bool
	Finite(name string) float64
	Count(name string) int64
	// Label returns a string, or a number as it is written. It is valid until the next read.
	Label(name string) []byte
	// Load and Pairs keep their lists until the job's lines are known.
	Load(name string, bound roster.Bound)
	Pairs(name string, kind *Pairs)
}

// Encoder writes the values of a stored job.
type Encoder interface {
	Count(int)
	Float(float64)
}

// Decoder reads what an Encoder wrote. Once it has met damage, it returns zeros.
type Decoder interface {
	// Below reads a count that must be less than a bound.
	Below(bound int) int
	Float() float64
	// Bounded returns the length of a list, or 0 if that is more than the input can hold.
	Bounded(length int) int
}

// Options lists the fields that have a flag, group by group.
var Options = sorted(func(f *Field) bool { return f.Flag.Help != "" }, func(f *Field) string { return f.Flag.Group })

// Tagged lists the fields that have a tag, in its order.
var Tagged = sorted(func(f *Field) bool { return f.Tag > 0 }, func(f *Field) int { return f.Tag })

var written = sorted(func(f *Field) bool { return f.Kind != nil && f.AliasOf == "" && f.written != withCosts },
	func(f *Field) rank { return f.written })

func sorted[Key cmp.Ordered](keep func(*Field) bool, key func(*Field) Key) []*Field {
	kept := slices.DeleteFunc(slices.Clone(All), func(f *Field) bool { return !keep(f) })
	slices.SortStableFunc(kept, func(a, b *Field) int { return cmp.Compare(key(a), key(b)) })
	return kept
}

// Option is the name of the field's flag, with _ for -.
func (f *Field) Option() string { return cmp.Or(f.Flag.Name, f.Name) }

// ForOption returns the field that an option gives, or nil.
func ForOption(name string) *Field {
	if k := slices.IndexFunc(Options, func(f *Field) bool { return f.Option() == name }); k >= 0 {
		return Options[k]
	}
	return nil
}

// Choices lists the words that the field takes, or is nil.
func (f *Field) Choices() []string {
	if kind, ok := f.Kind.(interface{ choices() []string }); ok {
		return kind.choices()
	}
	return nil
}

// FlagType is what the command line decodes the field's flag into. The zero value stands for no flag.
func (f *Field) FlagType() reflect.Type {
	switch f.Kind.(type) {
	case boolean:
		return reflect.TypeFor[*bool]()
	case count:
		return reflect.TypeFor[*int]()
	case duration:
		return reflect.TypeFor[time.Duration]()
	}
	if f.Flag.Repeats {
		return reflect.TypeFor[[]string]()
	}
	return reflect.TypeFor[string]()
}

// Amounts words the costs and durations that a job gives, as in "time limit 1m30s", from the table's end to its start.
func Amounts(job *model.Job) (amounts []string) {
	for _, f := range slices.Backward(All) {
		if kind, ok := f.Kind.(interface{ amount(*model.Job) string }); ok && f.Kind.Given(job) {
			amounts = append(amounts, strings.ReplaceAll(f.Name, "_", " ")+" "+kind.amount(job))
		}
	}
	return amounts
}

// AppendGiven appends a job's objective and its other given fields to an open JSON object, each after a comma.
// It leaves out the fields that have no Kind.
func AppendGiven(dst []byte, job *model.Job) []byte {
	for _, f := range written {
		if f.Kind.Given(job) || f.Name == "objective" {
			dst = f.Kind.AppendJSON(appendKey(dst, f.Name), job)
		}
	}
	return dst
}
