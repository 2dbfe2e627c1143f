package json

import (
	"strings"

	"assignq/internal/format/option"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// A field is one member of a problem. Its read function is called with the value next, unless that is null.
type field struct {
	name string
	read func(p *parser, name string)
}

var fields = []field{
	{"id", (*parser).id},
	{"costs", (*parser).costs},
	{"objective", func(p *parser, name string) { p.d.Own.Objective = word[problem.Objective](p, name) }},
	{"method", func(p *parser, name string) { p.d.Own.Method = word[model.Method](p, name) }},
	{"rows", func(p *parser, name string) { p.size(name, problem.RowSide) }},
	{"columns", func(p *parser, name string) { p.size(name, problem.ColumnSide) }},
	{"entries", (*parser).entries},
	{"row_names", func(p *parser, name string) { p.names(name, problem.RowSide) }},
	{"column_names", func(p *parser, name string) { p.names(name, problem.ColumnSide) }},
	{"tags", (*parser).readTags},
	{"time_limit", (*parser).timeLimit},
	{"partial", func(p *parser, name string) { p.d.Own.Partial = new(p.boolean(name)) }},
	{"unassigned_cost", func(p *parser, name string) { p.d.Own.UnassignedCost = new(p.finite(name)) }},
	{"durations", func(p *parser, name string) { p.d.Job.Durations = p.boolean(name) }},
	{"ranked", func(p *parser, name string) { p.d.Job.Ranked = p.boolean(name) }},

	{"row_min", func(p *parser, name string) { p.load(name, roster.RowMin) }},
	{"row_max", func(p *parser, name string) { p.load(name, roster.RowMax) }},
	{"column_min", func(p *parser, name string) { p.load(name, roster.ColumnMin) }},
	{"column_max", func(p *parser, name string) { p.load(name, roster.ColumnMax) }},
	{"column_capacity", func(p *parser, name string) { p.load(name, roster.ColumnMax) }},
	{"pinned", func(p *parser, name string) { p.pairs(name, pinned) }},
	{"forbidden", func(p *parser, name string) { p.pairs(name, forbidden) }},
	{"max_cost", func(p *parser, name string) { p.d.Own.MaxCost = new(p.finite(name)) }},
	{"previous", func(p *parser, name string) { p.pairs(name, previous) }},
	{"prefer", func(p *parser, name string) { p.d.Own.Prefer = word[problem.Preference](p, name) }},

	{"row_points", func(p *parser, name string) { p.points(name, problem.RowSide) }},
	{"column_points", func(p *parser, name string) { p.points(name, problem.ColumnSide) }},
	{"metric", func(p *parser, name string) { p.d.Own.Metric = word[problem.Metric](p, name) }},

	{"explain", func(p *parser, name string) { p.d.Own.Explain = new(p.boolean(name)) }},
	{"alternatives", func(p *parser, name string) { p.d.Own.Alternatives = new(int(p.count(name))) }},

	{replyQueue, (*parser).readReplyQueue},
}

const replyQueue = "reply_queue"

// fieldIndex returns a field's place in the list, or -1.
func fieldIndex(name []byte) int {
	for k := range fields {
		if fields[k].name == string(name) {
			return k
		}
	}
	return -1
}

func word[T ~uint8](p *parser, name string) *T {
	value, err := option.Word[T](name, p.label(name))
	if err != nil {
		p.fail("%v", err)
	}
	return value
}

func (p *parser) id(string) {
	id := p.label("the id")
	if len(id) > model.MaxIDBytes {
		p.d.Fail("the id %s is longer than %d bytes", phrase.Quote(string(id)), model.MaxIDBytes)
		return
	}
	p.d.Job.ID = string(id)
}

func (p *parser) timeLimit(name string) {
	limit, err := option.ParseDuration(string(p.label(name)))
	if err != nil {
		p.fail("%s %v", name, err)
	}
	p.d.Own.TimeLimit = &limit
}

func (p *parser) readReplyQueue(name string) {
	switch queue := string(p.label(name)); {
	case p.replyQueue == nil:
		p.fail("only an asynq task takes %s", name)
	case strings.TrimSpace(queue) == "":
		p.fail("%s must name a queue", name)
	default:
		*p.replyQueue = queue
	}
}
