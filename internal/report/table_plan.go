package report

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const (
	// Of more than allPairs, only somePairs and the bottleneck are shown.
	allPairs  = 200
	somePairs = 20
	// someNames is how many members stand for a group whose pairs are not shown, or moves for an alternative.
	someNames = 4
)

// pairTable is a job's plan as a table, with a count of what did not fit.
type pairTable struct {
	header []string
	right  []bool
	rows   [][]string
	more   []string
}

func (t *pairTable) omit(n int, noun, rest string) {
	if n > 0 {
		t.more = append(t.more, phrase.Plural(n, "more "+noun)+rest)
	}
}

func (t *pairTable) write(out io.Writer) {
	if t.rows == nil {
		return
	}
	fmt.Fprintln(out)
	layout := columnLayout{indent: "  ", right: t.right}
	layout.writeAll(out, t.header, t.rows)
	if t.more != nil {
		fmt.Fprintf(out, "  … and %s; --format csv, xlsx or jsonl lists all\n", strings.Join(t.more, " and "))
	}
	fmt.Fprintln(out)
}

// addLeftOut adds a line for each row without a pair.
func (t *pairTable) addLeftOut(r *model.Result, line func(name string) []string) {
	unlisted := r.UnassignedCount(problem.RowSide)
	for k, row := range r.Unassigned(problem.RowSide) {
		if r.Rows > allPairs && k == somePairs {
			break
		}
		unlisted--
		t.rows = append(t.rows, line(FitName(r.RowLabel(row))))
	}
	t.omit(unlisted, "row", " left out")
}

// writePairs lists a plan by row.
func writePairs(out io.Writer, r *model.Result) {
	t := pairTable{header: []string{"row", "column", "cost", ""}, right: []bool{false, false, true, false}}
	bottlenecks := 0
	for k, pair := range r.Pairs {
		if IsBottleneck(r, pair) {
			bottlenecks++
		}
		if len(r.Pairs) <= allPairs || k < somePairs || IsBottleneck(r, pair) && bottlenecks <= 3 {
			t.rows = append(t.rows, []string{
				FitName(r.RowLabel(pair.Row)), FitName(r.ColumnLabel(pair.Column)), phrase.Cost(pair.Cost, r.Durations),
				pairNote(r, pair),
			})
		}
	}
	t.omit(len(r.Pairs)-len(t.rows), "pair", "")
	t.addLeftOut(r, func(name string) []string { return []string{name, leftOut, "", ""} })
	t.write(out)
}

// writeGroups lists a plan by column: a line for each member or, if they are many, for each column.
func writeGroups(out io.Writer, r *model.Result, roster *Roster) {
	t := pairTable{header: []string{"column", "load", "takes", "row", "cost", ""},
		right: []bool{false, true, false, false, true, false}}
	if r.Ranked {
		t.header[4] = "choice"
	}
	brief, groups := len(r.Pairs) > allPairs, roster.Groups
	if brief {
		t.header[3], t.header[4] = "rows", ""
	}
	if len(groups) > allPairs {
		groups = groups[:somePairs]
	}
	for _, group := range groups {
		head := []string{FitName(r.ColumnLabel(group.Column)), phrase.Count(len(group.Members)), group.Takes()}
		if brief || len(group.Members) == 0 {
			names := some(group.Members, func(pair problem.Pair) string { return r.RowLabel(pair.Row) })
			t.rows = append(t.rows, append(head, names, "", ""))
			continue
		}
		for _, pair := range group.Members {
			t.rows = append(t.rows, append(head, FitName(r.RowLabel(pair.Row)), phrase.Cost(pair.Cost, r.Durations),
				pairNote(r, pair)))
			head = []string{"", "", ""}
		}
	}
	t.omit(len(roster.Groups)-len(groups), "column", "")
	t.addLeftOut(r, func(name string) []string { return []string{leftOut, "", "", name, "", ""} })
	t.write(out)
}

// some words the first few items, and counts the rest.
func some[T any](items []T, word func(T) string) string {
	var words []string
	for _, item := range items[:min(len(items), someNames)] {
		words = append(words, FitName(word(item)))
	}
	if rest := len(items) - len(words); rest > 0 {
		return strings.Join(words, ", ") + " and " + phrase.Count(rest) + " more"
	}
	return strings.Join(words, ", ")
}

// pairNote marks the bottleneck, and says what an explained job would come to without the pair.
func pairNote(r *model.Result, pair problem.Pair) string {
	var notes []string
	if IsBottleneck(r, pair) {
		notes = append(notes, "◀ bottleneck")
	}
	at, explained := slices.BinarySearchFunc(r.WhatIf, pair.Cell(), func(flip problem.WhatIf, cell problem.Cell) int {
		return flip.Cell().Compare(cell)
	})
	if explained && r.WhatIf[at].Value.Valid {
		notes = append(notes, "value without it: "+phrase.Cost(r.WhatIf[at].Value.Number, r.Durations))
	} else if explained {
		notes = append(notes, "forced")
	}
	return strings.Join(notes, "; ")
}

// writeAlternatives lists the next best plans by how they differ from the best.
func writeAlternatives(out io.Writer, r *model.Result) {
	if r.Alternatives == nil {
		return
	}
	if len(r.Alternatives) == 0 {
		fmt.Fprintln(out, "\n  There is no other assignment.")
		return
	}
	t := pairTable{header: []string{"alternative", "value", "total", "what differs"}, right: []bool{true, true, true, false}}
	only := func(pairs, others []problem.Pair) []problem.Pair {
		return slices.DeleteFunc(slices.Clone(pairs), func(pair problem.Pair) bool { return problem.Makes(others, pair.Cell()) })
	}
	word := func(pair problem.Pair) string { return r.RowLabel(pair.Row) + " → " + r.ColumnLabel(pair.Column) }
	for k, other := range r.Alternatives[:min(len(r.Alternatives), somePairs)] {
		row := []string{phrase.Count(k + 1), "", phrase.Cost(other.Total, r.Durations), some(only(other.Pairs, r.Pairs), word)}
		if other.Value.Valid {
			row[1] = phrase.Cost(other.Value.Number, r.Durations)
		}
		if row[3] == "" {
			row[3] = "without " + some(only(r.Pairs, other.Pairs), word)
		}
		t.rows = append(t.rows, row)
	}
	fmt.Fprintln(out)
	layout := columnLayout{indent: "  ", right: t.right}
	layout.writeAll(out, t.header, t.rows)
	if rest := len(r.Alternatives) - len(t.rows); rest > 0 {
		fmt.Fprintf(out, "  … and %s; --format xlsx or jsonl lists all\n", phrase.Plural(rest, "more alternative"))
	}
}
