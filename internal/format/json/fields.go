package json

import (
	"slices"
	"strings"

	"assignq/internal/field"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// framing reads the fields that have no field.Kind. Each function is called with the value next, which is not null.
var framing = map[string]func(p *parser, name string){
	"id":            (*parser).id,
	"costs":         (*parser).costs,
	"rows":          func(p *parser, name string) { p.size(name, problem.RowSide) },
	"columns":       func(p *parser, name string) { p.size(name, problem.ColumnSide) },
	"entries":       (*parser).entries,
	"row_names":     func(p *parser, name string) { p.names(name, problem.RowSide) },
	"column_names":  func(p *parser, name string) { p.names(name, problem.ColumnSide) },
	"tags":          (*parser).readTags,
	"row_points":    func(p *parser, name string) { p.points(name, problem.RowSide) },
	"column_points": func(p *parser, name string) { p.points(name, problem.ColumnSide) },
	replyQueue:      (*parser).readReplyQueue,
}

const replyQueue = "reply_queue"

// fieldIndex returns a field's place in field.All, or -1.
func fieldIndex(name []byte) int {
	return slices.IndexFunc(field.All, func(f *field.Field) bool { return f.Name == string(name) })
}

// member reads a field's value.
func (p *parser) member(f *field.Field) {
	if f.Kind == nil {
		framing[f.Name](p, f.Name)
	} else if err := f.Kind.Read(&p.d.Own, f.Name, p); err != nil {
		p.fail("%v", err)
	}
}

func (p *parser) id(string) {
	id := p.Label("the id")
	if len(id) > model.MaxIDBytes {
		p.d.Fail("the id %s is longer than %d bytes", phrase.Quote(string(id)), model.MaxIDBytes)
		return
	}
	p.d.Job.ID = string(id)
}

func (p *parser) readReplyQueue(name string) {
	switch queue := string(p.Label(name)); {
	case p.replyQueue == nil:
		p.fail("only an asynq task takes %s", name)
	case strings.TrimSpace(queue) == "":
		p.fail("%s must name a queue", name)
	default:
		*p.replyQueue = queue
	}
}
