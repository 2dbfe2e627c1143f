package web

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/report"
)

const (
	// A matrix of up to this size is a table with its names and numbers. A larger one is a picture.
	tableRows, tableColumns = 40, 20
	shades                  = 6
	// picturePixels is about how wide the page draws a picture.
	picturePixels = 680
)

type heatMap struct {
	// Stops is empty if the job has no levels. Stop is the one shown, from 1.
	Stops []stop
	Stop  int
	// Best and Worst are the ends of the scale.
	Best, Worst                string
	Forbidden, Paired, Blocked bool

	Columns []heading
	Rows    []tableRow
	Picture *picture
}

type stop struct{ Level, Says string }

type heading struct{ Label, Role string }

type tableRow struct {
	heading
	Cells []tableCell
}

// tint is how a cell or a block is painted: its shade, and the stop from which it is uncovered.
type tint struct{ Shade, Stop int }

type tableCell struct {
	tint
	// Cost is empty if the pair is forbidden. Mark is empty, "pair" or "bottleneck".
	Cost, Mark string
}

// picture has one unit for each block, and one path for all the blocks of a tint.
type picture struct {
	Down, Across, Pixels, Dot int
	// Block is the size of a block, if that is more than one cell.
	Block, Rows, Columns string
	Areas                []area
	Pairs, Bottleneck    string
}

type area struct {
	tint
	Path string
}

// draw returns the map at the given stop, or at the final level if there is no such stop.
func (s *survey) draw(wanted int) *heatMap {
	if len(s.blocks) == 0 {
		return nil
	}
	m := &heatMap{Forbidden: s.allowed < s.job.Rows*s.job.Columns, Paired: s.result != nil && len(s.result.Pairs) > 0}
	var levels []level
	if s.levels != nil {
		levels = s.levels.levels()
		m.Stops, m.Stop = s.stops(levels), min(cmp.Or(wanted, len(levels)), len(levels))
	}

	// Shades go by rank, so that one huge cost does not wash out all the others.
	var ranked []float64
	for _, b := range s.blocks {
		if b.cells > 0 {
			ranked = append(ranked, b.average())
		}
	}
	if slices.Sort(ranked); len(ranked) > 0 {
		m.Best, m.Worst = roughCost(s.sign*ranked[0]+0, s.job.Durations),
			roughCost(s.sign*ranked[len(ranked)-1]+0, s.job.Durations)
	}
	tints := make([]tint, len(s.blocks))
	for k, b := range s.blocks {
		if b.cells == 0 {
			continue
		}
		tints[k].Shade = shades - shades*sort.SearchFloat64s(ranked, b.average())/len(ranked)
		if levels != nil {
			tints[k].Stop = stopOf(levels, b.best)
		}
	}
	if s.job.Rows <= tableRows && s.job.Columns <= tableColumns {
		s.fillTable(m, tints)
	} else {
		m.Picture = s.paint(tints)
	}
	return m
}

func (s *survey) stops(levels []level) []stop {
	stops := make([]stop, len(levels))
	for k, l := range levels {
		which := "this level"
		switch {
		case len(levels) == 1 && s.result.Covering != nil:
			which = "the basic level, which is also the final one,"
		case k == len(levels)-1:
			which = "the final level"
		case k == 0:
			which = "the basic level"
		}
		says := fmt.Sprintf("%s uncovers %s of %s.", phrase.Capital(which), count(l.cells),
			phrase.Plural(s.allowed, "allowed cell"))
		if l.cost >= s.sign*s.result.Value.Number {
			says += " The assignment lies within them."
		} else if s.result.Status == model.Optimal {
			says += fmt.Sprintf(" They cannot give %s.", phrase.Plural(len(s.result.Pairs), "pair"))
		}
		stops[k] = stop{s.cost(s.sign*l.cost + 0), says}
	}
	return stops
}

func (s *survey) cost(x float64) string { return phrase.Cost(x, s.job.Durations) }

// marks tells, for each block that holds a pair, whether one of them is a bottleneck.
func (s *survey) marks() map[int]bool {
	marks := map[int]bool{}
	if s.result != nil {
		for _, pair := range s.result.Pairs {
			k := s.blockOf(int(pair.Row), int(pair.Column))
			marks[k] = marks[k] || report.IsBottleneck(s.result, pair)
		}
	}
	return marks
}

func (s *survey) fillTable(m *heatMap, tints []tint) {
	marks := s.marks()
	m.Blocked = s.blocking != nil && len(s.blocking.Members) > 0
	for column := range s.across {
		m.Columns = append(m.Columns, heading{columnLabel(s.job, column), s.blocking.Role(problem.ColumnSide, column)})
	}
	for row := range s.down {
		line := tableRow{heading{rowLabel(s.job, row), s.blocking.Role(problem.RowSide, row)}, make([]tableCell, s.across)}
		for column := range line.Cells {
			k, cell := row*s.across+column, &line.Cells[column]
			if s.blocks[k].cells > 0 {
				cell.tint, cell.Cost = tints[k], readable(s.sign*s.blocks[k].best+0, s.job.Durations)
			}
			if worst, paired := marks[k]; worst {
				cell.Mark = "bottleneck"
			} else if paired {
				cell.Mark = "pair"
			}
		}
		m.Rows = append(m.Rows, line)
	}
}

func (s *survey) paint(tints []tint) *picture {
	p := &picture{
		Down: s.down, Across: s.across, Pixels: min(max(picturePixels*s.down/s.across, 120), picturePixels),
		Rows:    rowLabel(s.job, 0) + " to " + rowLabel(s.job, s.job.Rows-1),
		Columns: columnLabel(s.job, 0) + " to " + columnLabel(s.job, s.job.Columns-1),
	}
	if s.height*s.width > 1 {
		p.Block = count(s.height) + " × " + count(s.width)
	}
	paths := map[tint][]byte{}
	for row := range s.down {
		line := tints[row*s.across:][:s.across]
		for from, to := 0, 0; from < len(line); from = to {
			for to < len(line) && line[to] == line[from] {
				to++
			}
			if t := line[from]; t.Shade > 0 {
				paths[t] = fmt.Appendf(paths[t], "M%d %dH%dv1H%dz", from, row, to, from)
			}
		}
	}
	for _, t := range slices.SortedFunc(maps.Keys(paths), func(a, b tint) int { return cmp.Or(a.Stop-b.Stop, a.Shade-b.Shade) }) {
		p.Areas = append(p.Areas, area{t, string(paths[t])})
	}

	// A dot is a stroke of next to no length, which stays round however the picture is stretched.
	dot := func(block int) string { return fmt.Sprintf("M%d.5 %d.5h.001", block%s.across, block/s.across) }
	var pairs strings.Builder
	marks := s.marks()
	for _, k := range slices.Sorted(maps.Keys(marks)) {
		pairs.WriteString(dot(k))
	}
	p.Pairs = pairs.String()
	// Rings on every tie would hide the picture.
	if worst, ties := s.bottleneck(); ties > 0 {
		p.Bottleneck = dot(s.blockOf(int(worst.Row), int(worst.Column)))
	}
	if p.Dot = 6; len(marks) > 4*mostBlocks {
		p.Dot = 3
	}
	return p
}
