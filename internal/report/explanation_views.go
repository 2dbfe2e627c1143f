package report

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// choicesShown is how many of a row's other choices a table lists.
const choicesShown = 25

// WriteExplanation writes one row's choices.
func (f *Format) WriteExplanation(w io.Writer, e *Explanation) error {
	out := buffered(w)
	switch f.View {
	case AsRows:
		return f.writeChoiceRows(w, e)
	case AsJSON:
		return cmp.Or(writeLine(out, AppendExplanation(nil, e)), out.Flush())
	}
	for _, sentence := range e.Sentences(phrase.Cost) {
		fmt.Fprintln(out, phrase.Printable(sentence))
	}
	if f.View == InWords {
		writeChoices(out, e)
	}
	return out.Flush()
}

func writeChoices(out io.Writer, e *Explanation) {
	var rows [][]string
	for _, c := range slices.Concat(e.Made, e.Others[:min(len(e.Others), choicesShown)]) {
		condition := "with "
		if c.Assigned {
			condition = "without "
		}
		value, change := e.Outcome(&c, phrase.Cost)
		rows = append(rows, []string{condition + FitName(e.Result.ColumnLabel(c.Column)),
			phrase.Cost(c.Cost, e.Result.Durations), value, change, phrase.Printable(e.Movers(&c))})
	}
	if rows == nil {
		return
	}
	fmt.Fprintln(out)
	layout := columnLayout{indent: "  ", right: []bool{false, true, true, true, false}}
	layout.writeAll(out, []string{"what if", "cost", "value", "change", "who would move"}, rows)
	if rest := len(e.Others) - choicesShown; rest > 0 {
		fmt.Fprintf(out, "  … and %s, none better; csv, xlsx or jsonl lists them\n", phrase.Plural(rest, "more choice"))
	}
}

func (f *Format) writeChoiceRows(w io.Writer, e *Explanation) error {
	rows, err := f.Rows(w, []string{"row", "column", "cost", "is_assigned", "flipped_value", "who_would_move"})
	if err != nil {
		return err
	}
	for _, c := range slices.Concat(e.Made, e.Others) {
		err = cmp.Or(err, rows.Write([]Cell{
			{Text: e.Result.RowLabel(e.Row)}, {Text: e.Result.ColumnLabel(c.Column)}, costCell(problem.Some(c.Cost), false),
			{Text: strconv.FormatBool(c.Assigned), Kind: CellJSON}, costCell(c.Value, false), {Text: e.Movers(&c)},
		}))
	}
	return cmp.Or(err, rows.Close())
}

// AppendExplanation appends an explanation's JSON, without a newline.
func AppendExplanation(dst []byte, e *Explanation) []byte {
	r := e.Result
	dst = phrase.AppendJSONString(append(dst, `{"id":`...), r.ID)
	dst = appendName(appendInt(append(dst, `,"row":`...), e.Row), `,"row_name":`, r.RowNames, e.Row)
	dst = appendOptional(append(dst, `,"value":`...), r.Value)
	dst = phrase.AppendJSONString(append(dst, `,"message":`...), strings.Join(e.Sentences(phrase.Cost), " "))
	dst = appendList(append(dst, `,"choices":`...), slices.Concat(e.Made, e.Others), func(dst []byte, c Choice) []byte {
		dst = appendName(appendInt(append(dst, `{"column":`...), c.Column), `,"column_name":`, r.ColumnNames, c.Column)
		dst = phrase.AppendNumber(append(dst, `,"cost":`...), c.Cost)
		dst = strconv.AppendBool(append(dst, `,"is_assigned":`...), c.Assigned)
		dst = strconv.AppendBool(append(dst, `,"is_forced":`...), e.Forced(&c))
		dst = appendOptional(append(dst, `,"flipped_value":`...), c.Value)
		if c.Unlisted > 0 {
			dst = appendInt(append(dst, `,"moves_unlisted":`...), c.Unlisted)
		}
		return append(appendMoves(dst, e.Moves(&c)), '}')
	})
	return append(dst, '}')
}
