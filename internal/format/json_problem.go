package format

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"assignq/internal/format/decimal"
	"assignq/internal/format/roster"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

type field uint8

const (
	fieldID field = iota
	fieldCosts
	fieldObjective
	fieldMethod
	fieldRows
	fieldColumns
	fieldEntries
	fieldRowNames
	fieldColumnNames
	fieldTags
	fieldTimeLimit
	fieldPartial
	fieldColumnCapacity
	fieldUnassignedCost
	fieldDurations
	fieldRowMin
	fieldRowMax
	fieldColumnMin
	fieldColumnMax
	fieldPinned
	fieldForbidden
	fieldMaxCost
	fieldPrevious
	fieldPrefer
	fieldRowPoints
	fieldColumnPoints
	fieldMetric
	fieldExplain
	fieldAlternatives
	fieldReplyQueue
	fieldUnknown
)

var fieldNames = []string{"id", "costs", "objective", "method", "rows", "columns", "entries", "row_names", "column_names",
	"tags", "time_limit", "partial", "column_capacity", "unassigned_cost", "durations", "row_min", "row_max", "column_min", "column_max",
	"pinned", "forbidden", "max_cost", "previous", "prefer", "row_points", "column_points", "metric", "explain", "alternatives", "reply_queue"}

type fieldSet uint32

func (s fieldSet) has(f field) bool { return s&(1<<f) != 0 }

// shape gathers what a problem says of its matrix, in whatever order.
type shape struct {
	given         fieldSet
	rows, columns int64
	// farthest holds the entries with the highest row and the highest column.
	farthest [2]struct{ entry, index int64 }

	points      problem.Points
	pointCounts [2]int
	firstPoint  string
}

// problem reads one problem.
func (p *jsonParser) problem() {
	p.lineStartAt = -1
	if p.peek() != '{' {
		p.lineStartAt = -1
		p.syntax("a problem, which starts with {")
		return
	}
	p.at++
	p.opensAlone = false
	p.opensAlone = p.peek() != 0 && p.window.line > p.draft.line
	var s shape
	var seen fieldSet
	for n := 0; p.another(n, '}'); n++ {
		f := p.fieldName()
		if seen.has(f) && f != fieldUnknown {
			p.failAt(p.window.line, "the field %q is given twice", fieldNames[f])
			f = fieldUnknown
		}
		seen |= 1 << f
		p.colon()
		if p.peek() == 'n' && p.skip("null") || p.broken {
			continue
		}
		s.given |= 1 << f
		p.fieldValue(f, &s)
	}
	if !p.failed() {
		p.finishMatrix(&s)
	}
}

func (p *jsonParser) fieldName() field {
	name, _ := p.key()
	for f, known := range fieldNames {
		if string(name) == known {
			return field(f)
		}
	}
	if !p.failed() {
		advice := "the fields are " + strings.Join(fieldNames[:fieldReplyQueue], ", ") + "; put your own under tags"
		if near := phrase.Nearest(string(name), fieldNames); near != "" {
			advice = fmt.Sprintf("did you mean %q?", near)
		}
		p.failAt(p.window.line, "unknown field %s: %s", phrase.Quote(string(name)), advice)
	}
	return fieldUnknown
}

func (p *jsonParser) fieldValue(f field, s *shape) {
	j := &p.job
	var err error
	switch f {
	case fieldID:
		p.id()
	case fieldCosts, fieldEntries:
		p.matrix(f, s)
	case fieldObjective:
		p.own.objective, err = ownWord[problem.Objective](p, "objective", problem.ObjectiveNames)
	case fieldMethod:
		p.own.method, err = ownWord[model.Method](p, "method", model.MethodNames)
	case fieldMetric:
		p.own.metric, err = ownWord[problem.Metric](p, "metric", problem.MetricNames)
	case fieldPrefer:
		p.own.prefer, err = ownWord[problem.Preference](p, "prefer", problem.PreferenceNames)
	case fieldRows:
		s.rows = p.size("rows")
		p.fitsDeclared(s)
	case fieldColumns:
		s.columns = p.size("columns")
		p.fitsDeclared(s)
	case fieldRowNames:
		p.names("row_names", &p.rowNames)
	case fieldColumnNames:
		p.names("column_names", &p.columnNames)
	case fieldTags:
		p.readTags()
	case fieldTimeLimit:
		p.own.timeLimit = new(time.Duration)
		*p.own.timeLimit, err = parseTimeLimit(string(p.label("time_limit")))
	case fieldPartial:
		p.own.partial = new(p.boolean("partial"))
	case fieldExplain:
		p.own.explain = new(p.boolean("explain"))
	case fieldAlternatives:
		p.own.alternatives = new(int(p.size("alternatives")))
	case fieldColumnCapacity:
		p.load(fieldNames[f], roster.ColumnMax)
	case fieldRowMin, fieldRowMax, fieldColumnMin, fieldColumnMax:
		p.load(fieldNames[f], roster.Bound(f-fieldRowMin))
	case fieldPinned:
		p.own.pinned = p.pairs("pinned")
	case fieldForbidden:
		p.own.forbidden = p.pairs("forbidden")
	case fieldPrevious:
		p.own.previous = p.pairs("previous")
	case fieldRowPoints, fieldColumnPoints:
		p.points(fieldNames[f], problem.Side(f-fieldRowPoints), s)
	case fieldUnassignedCost:
		p.own.unassignedCost = new(p.number("unassigned_cost", "a finite number", func(float64) bool { return true }))
	case fieldMaxCost:
		p.own.maxCost = new(p.number("max_cost", "a finite number", func(float64) bool { return true }))
	case fieldReplyQueue:
		if queue := p.label("reply_queue"); p.replyQueue != nil {
			*p.replyQueue = string(queue)
		} else {
			err = errors.New("reply_queue is taken only from a task on the queue")
		}
	case fieldDurations:
		j.Durations = p.boolean("durations")
	default:
		p.skipValue()
	}
	if err != nil {
		p.failAt(p.window.line, "%v", err)
	}
}

func ownWord[T ~uint8](p *jsonParser, field string, names []string) (*T, error) {
	k, err := pick(field, p.label(field), names)
	if err != nil {
		return nil, err
	}
	return new(T(k)), nil
}

func startsNumber(c byte) bool { return c-'0' <= 9 || c == '-' }

// label reads a string, or a number as it is written. It is valid until the next read.
func (p *jsonParser) label(subject string) []byte {
	switch c := p.peek(); {
	case c == '"':
		text, flaw := p.str()
		if flaw == "" {
			return text
		}
		p.failAt(p.window.line, "%s %s", subject, flaw)
	case startsNumber(c):
		word := p.word()
		if _, verdict := decimal.Parse(word); verdict != decimal.Missing {
			return word
		}
		p.failAt(p.window.line, "%s must be a string, not %s", subject, phrase.Quote(string(word)))
	default:
		p.wrong(subject, "a string")
	}
	return nil
}

func (p *jsonParser) id() {
	id := p.label("the id")
	if len(id) > model.MaxIDBytes {
		p.fail("the id %s is longer than %d bytes", phrase.Quote(string(id)), model.MaxIDBytes)
		return
	}
	p.job.ID = string(id)
}

func (p *jsonParser) boolean(subject string) bool {
	p.peek()
	if p.skip("true") {
		return true
	}
	if !p.skip("false") {
		p.wrong(subject, "true or false")
	}
	return false
}

// number reads a finite number that passes a test.
func (p *jsonParser) number(subject, expected string, acceptable func(float64) bool) float64 {
	var word []byte
	c := p.peek()
	switch {
	case c == '"':
		word = p.quotedNumber()
	case startsNumber(c):
		word = p.word()
	default:
		p.wrong(subject, expected)
		return 0
	}
	x, rounded, err := parseCost(word)
	if err != nil || x == forbidden || !acceptable(x) {
		p.failAt(p.window.line, "%s must be %s, not %s", subject, expected, phrase.Quote(string(word)))
		return 0
	}
	if place := func() string { return subject }; rounded {
		p.noteRounded(x, place)
	} else if c == '"' {
		p.doubtQuoted(word, place)
	}
	return x
}

func isCount(x float64) bool { return x >= 0 && x == math.Trunc(x) }

func (p *jsonParser) size(subject string) int64 {
	return int64(min(p.number(subject, "a whole number from 0 up", isCount), 1<<62))
}

// fitsDeclared refuses a size past the limits before any entry is read.
func (p *jsonParser) fitsDeclared(s *shape) {
	if s.given.has(fieldRows) && s.given.has(fieldColumns) {
		p.fitsSparse(s.rows, s.columns, 0)
	}
}

func (p *jsonParser) finishMatrix(s *shape) {
	j := &p.job
	if s.given.has(fieldRowNames) {
		j.RowNames = p.takeNames(&p.rowNames)
	}
	if s.given.has(fieldColumnNames) {
		j.ColumnNames = p.takeNames(&p.columnNames)
	}
	switch {
	case s.given.has(fieldRowPoints) || s.given.has(fieldColumnPoints):
		p.finishPoints(s)
	case s.given.has(fieldMetric):
		p.fail(`"metric" measures between points, so it needs "row_points" and "column_points"`)
	case s.given.has(fieldCosts):
		if j.Rows == 0 { // [] cannot show how many columns it has
			j.Columns = int(s.columns)
			if !s.given.has(fieldColumns) {
				j.Columns = len(j.ColumnNames)
			}
			p.fitsSparse(0, int64(j.Columns), 0)
		}
		if s.given.has(fieldRows) && s.rows != int64(j.Rows) || s.given.has(fieldColumns) && s.columns != int64(j.Columns) {
			p.fail("rows and columns do not match costs, which is %d × %d", j.Rows, j.Columns)
		}
	case !s.given.has(fieldEntries):
		p.fail(`the problem has no matrix: give "costs", or "rows", "columns" and "entries"`)
	case !s.given.has(fieldRows) || !s.given.has(fieldColumns):
		p.fail(`"entries" needs "rows" and "columns", the size of the matrix`)
	case p.entryRows.Len() > 0 && s.farthest[0].index >= s.rows:
		p.fail("entries[%d] is in row %d, but the matrix has %s, counted from 0", s.farthest[0].entry, s.farthest[0].index, phrase.Plural(int(s.rows), "row"))
	case p.entryRows.Len() > 0 && s.farthest[1].index >= s.columns:
		p.fail("entries[%d] is in column %d, but the matrix has %s, counted from 0", s.farthest[1].entry, s.farthest[1].index, phrase.Plural(int(s.columns), "column"))
	default:
		p.takeSparse(int(s.rows), int(s.columns), func(row, column int) string {
			return fmt.Sprintf("the entry for row %d%s, column %d%s", row, nameAside(p.job.RowNames, row), column, nameAside(p.job.ColumnNames, column))
		})
	}
}

func nameAside(names []string, index int) string {
	if index >= len(names) {
		return ""
	}
	return " (" + phrase.Quote(names[index]) + ")"
}
