package web

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"
	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/report"
	"assignq/internal/roster"
)

const (
	linesPerPage = 100
	// A page made for printing has up to printedLines lines, and groups list up to that many members in all.
	printedLines = 5000
	leftOutShown = 200
	// collatedLines is the most names that are sorted as a dictionary would. More go by their bytes.
	collatedLines = 50_000
)

// plan is who goes where: one page of lines, by row or grouped by column.
type plan struct {
	ByColumn bool
	Lines    []planLine
	Groups   []planGroup
	Orders   []fact
	// First and Last number the lines or groups shown, of Matching. Earlier and Later are 0 or where other pages start.
	First, Last, Matching, Earlier, Later int

	LeftOut      []planLine
	LeftOutCount int
	// Ranks says how many got each of their choices, if the costs are those.
	Ranks []rankShare
}

// planLine is a pair, or a row that is left out. Number counts the rows from 1.
type planLine struct {
	Number            int
	Row, Column, Cost string
	Worst, Pinned     bool
}

type planGroup struct {
	// Key is the column's whole label, by which a change names it.
	Key, Name, Takes string
	Load, More       int
	// Limit is "full", "at its minimum" or empty, and Fill a percentage of the most that it takes, if it has a most.
	Limit   string
	Fill    float64
	Members []planLine
}

type rankShare struct {
	Name    string
	Count   int
	Percent float64
}

// planner lists an assigned result as an address asks.
type planner struct {
	job    *model.Job
	result *model.Result
	// sought is the folded text that a name must hold.
	sought     string
	order      string
	from, size int
}

func planOf(stored *jobs.StoredJob, at address, from int, printing bool) *plan {
	r := stored.Result
	l := &planner{job: stored.Job, result: r, sought: roster.Fold(at.Get("find")), order: at.Get("sort"),
		from: max(from-1, 0), size: linesPerPage}
	if printing {
		l.from, l.size = 0, printedLines
	}
	p := &plan{ByColumn: at.Get("view") == "columns" || at.Get("view") == "" && report.IsRoster(r)}
	if p.ByColumn {
		l.listGroups(p)
	} else {
		l.listRows(p)
	}
	for _, row := range r.Unassigned(problem.RowSide) {
		if p.LeftOutCount++; p.LeftOutCount <= max(leftOutShown, l.size) {
			p.LeftOut = append(p.LeftOut, l.line(problem.Pair{Row: row, Column: problem.Nowhere}))
		}
	}
	if r.Ranked {
		for k, got := range report.NewRoster(r).Choices {
			p.Ranks = append(p.Ranks, rankShare{humanize.Ordinal(k+1) + " choice", got,
				100 * float64(got) / float64(len(r.Pairs))})
		}
	}
	return p
}

func (l *planner) line(pair problem.Pair) planLine {
	line := planLine{Number: int(pair.Row) + 1, Row: rowLabel(l.job, int(pair.Row))}
	if pair.Column != problem.Nowhere {
		line.Column, line.Cost = columnLabel(l.job, int(pair.Column)), pairCost(l.result, pair.Cost)
		line.Worst, line.Pinned = report.IsBottleneck(l.result, pair), problem.Holds(l.job.Pinned, pair.Cell())
	}
	return line
}

func (l *planner) matches(side problem.Side, line int32) bool {
	return l.sought == "" || line != problem.Nowhere && strings.Contains(roster.Fold(l.job.Label(side, line)), l.sought)
}

func (l *planner) listRows(p *plan) {
	p.Orders = []fact{{"input", "As in the input"}, {"row", "Row"}, {"column", "Column"}, {"lowest", "Lowest cost"},
		{"highest", "Highest cost"}}
	pairs := slices.Clone(l.result.Pairs)
	for _, row := range l.result.Unassigned(problem.RowSide) {
		pairs = append(pairs, problem.Pair{Row: row, Column: problem.Nowhere})
	}
	pairs = slices.DeleteFunc(pairs, func(pair problem.Pair) bool {
		return !l.matches(problem.RowSide, pair.Row) && !l.matches(problem.ColumnSide, pair.Column)
	})
	rows, columns := l.byName(problem.RowSide), l.byName(problem.ColumnSide)
	slices.SortStableFunc(pairs, func(a, b problem.Pair) int {
		switch {
		case l.order == "row":
			return rows(a.Row, b.Row)
		case l.order == "" || l.order == "input":
			return cmp.Compare(a.Row, b.Row)
		case a.Column == problem.Nowhere || b.Column == problem.Nowhere: // these come last
			return cmp.Compare(min(b.Column, 0), min(a.Column, 0))
		case l.order == "column":
			return columns(a.Column, b.Column)
		case l.order == "highest":
			return cmp.Compare(b.Cost, a.Cost)
		}
		return cmp.Compare(a.Cost, b.Cost)
	})
	for _, pair := range pageOf(pairs, l, p) {
		p.Lines = append(p.Lines, l.line(pair))
	}
}

func (l *planner) listGroups(p *plan) {
	p.Orders = []fact{{"input", "As in the input"}, {"column", "Name"}, {"fullest", "Most rows"}, {"emptiest", "Fewest rows"}}
	groups := slices.DeleteFunc(report.NewRoster(l.result).Groups, func(g report.Group) bool { return !l.matchesGroup(&g) })
	columns := l.byName(problem.ColumnSide)
	slices.SortStableFunc(groups, func(a, b report.Group) int {
		switch l.order {
		case "column":
			return columns(a.Column, b.Column)
		case "fullest":
			return len(b.Members) - len(a.Members)
		case "emptiest":
			return len(a.Members) - len(b.Members)
		}
		return 0
	})
	groups = pageOf(groups, l, p)
	for _, g := range groups {
		p.Groups = append(p.Groups, l.group(&g, max(printedLines, 10*l.size)/len(groups)))
	}
}

func (l *planner) matchesGroup(g *report.Group) bool {
	return l.matches(problem.ColumnSide, g.Column) ||
		slices.ContainsFunc(g.Members, func(pair problem.Pair) bool { return l.matches(problem.RowSide, pair.Row) })
}

// group lists only the members sought, unless the column itself was.
func (l *planner) group(g *report.Group, room int) planGroup {
	load := len(g.Members)
	group := planGroup{Key: l.job.ColumnLabel(g.Column), Name: columnLabel(l.job, int(g.Column)), Takes: g.Takes(), Load: load}
	if g.Max != problem.NoLimit && g.Max > 0 {
		group.Fill = 100 * float64(load) / float64(g.Max)
	}
	switch {
	case load == 0 || g.Min == g.Max:
	case load == int(g.Max):
		group.Limit = "full"
	case load == int(g.Min):
		group.Limit = "at its minimum"
	}
	whole := l.matches(problem.ColumnSide, g.Column)
	for _, pair := range g.Members {
		if len(group.Members) < room && (whole || l.matches(problem.RowSide, pair.Row)) {
			group.Members = append(group.Members, l.line(pair))
		}
	}
	group.More = load - len(group.Members)
	return group
}

// byName compares the lines of a side, with "Room 9" before "Room 10".
func (l *planner) byName(side problem.Side) func(a, b int32) int {
	names := l.job.NamesOf(side)
	if names == nil {
		return cmp.Compare[int32]
	}
	compare := strings.Compare
	if len(names) <= collatedLines {
		compare = collate.New(language.Und, collate.Numeric).CompareString
	}
	return func(a, b int32) int { return compare(l.job.Label(side, a), l.job.Label(side, b)) }
}

// pageOf cuts out the page asked for, and notes in the plan where that is.
func pageOf[T problem.Pair | report.Group](items []T, l *planner, p *plan) []T {
	first := min(l.from, max(len(items)-1, 0))
	p.First, p.Last, p.Matching = first+1, min(first+l.size, len(items)), len(items)
	if first > 0 {
		p.Earlier = max(first-l.size, 0) + 1
	}
	if p.Last < len(items) {
		p.Later = p.Last + 1
	}
	return items[first:p.Last]
}

// pairCost words a cost, or a place in a list of choices.
func pairCost(result *model.Result, cost float64) string {
	if result.Ranked && cost == math.Trunc(cost) && cost >= 1 && cost <= float64(result.Columns) {
		return humanize.Ordinal(int(cost))
	}
	return readable(cost, result.Durations)
}
