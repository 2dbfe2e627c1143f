package table

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"assignq/internal/format/draft"
	"assignq/internal/format/lexicon"
	"assignq/internal/format/option"
	"assignq/internal/format/scan"
	"assignq/internal/phrase"
)

// separatorLine is Excel's way to name the separator. Saving the file again may pad the line.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([^\r\n])"?[,;\t ]*(\r|\n|$)`)

// FindSeparator returns what parts the cells of a text: what the options say, or a first line such as
// sep=; which it consumes, or else what the text shows.
func FindSeparator(d *draft.Draft, in *scan.Window, likely byte) byte {
	separator := d.Options.SeparatorByte
	if match := separatorLine.FindSubmatch(in.Ahead(256)); match != nil && option.CanSeparate(match[1][0]) {
		separator = cmp.Or(separator, match[1][0])
		in.SkipLine()
	}
	switch {
	case separator != 0:
		return separator
	case d.Options.InputFormat == "tsv":
		return '\t'
	}
	return guessSeparator(d, in, likely)
}

// Sample splits the start of a text on a draft aside, and consumes nothing. Rows may be 0 for no limit.
func Sample(d *draft.Draft, in *scan.Window, separator byte, rows int) *Table {
	text, whole := in.Sample()
	if end := bytes.LastIndexAny(text, "\r\n"); !whole && end > len(text)/2 {
		text = text[:end]
	}
	window := scan.Over(text)
	window.Line = in.Line
	b := split(d.Aside(), window, separator, Extent{Rows: rows})
	b.d.SetFault(phrase.Message{}) // the sample may end in the middle of anything
	return b.Table()
}

var separatorNames = map[byte]string{',': "commas", ';': "semicolons", '\t': "tabs", ' ': "spaces",
	WideSpace: "two or more spaces"}

// SeparatorName says what a separator is, in the plural.
func SeparatorName(separator byte) string {
	return cmp.Or(separatorNames[separator], strconv.Quote(string(separator)))
}

// trial is a sample split in one way.
type trial struct {
	t *Table
	// score counts the costs that came out, less a penalty for those of them that are stuck together.
	score, stuck int
	// width is that of nearly every row, or 0.
	width int
}

// guessSeparator splits a sample in each way, and takes that which yields the most costs. Where there
// are none, as in a table of words, it takes that which yields the most columns.
func guessSeparator(d *draft.Draft, in *scan.Window, likely byte) byte {
	try := func(separator byte) trial {
		t := Sample(d, in, separator, 2*MaxTopRows)
		score, stuck := t.scoreSplit()
		return trial{t, max(score, 0), stuck, t.regularWidth()}
	}
	text, _ := in.Sample()
	best := trial{t: &Table{Separator: likely}, width: 1}
	for _, separator := range []byte("\t;|,") {
		if bytes.IndexByte(text, separator) < 0 {
			continue
		}
		if next := try(separator); next.score > best.score || best.score == 0 && next.width > best.width {
			best = next
		}
	}
	// Spaces also occur inside names and numbers, so they count only where nothing else will do.
	if best.score > 0 && best.stuck == 0 || best.t.Separator == '\t' && best.width > 2 {
		return best.t.Separator
	}
	if bytes.Contains(text, []byte("  ")) {
		if wide := try(WideSpace); wide.score > best.score && wide.t.hasSpacedNames() && !wide.t.swallows(best.t.Separator) {
			return WideSpace
		}
	}
	if spaces := try(' '); spaces.score > best.score && !spaces.t.swallows(best.t.Separator) {
		return ' '
	}
	return best.t.Separator
}

func (t *Table) regularWidth() int {
	counts := map[int32]int{}
	for _, row := range t.Rows {
		counts[row.Width]++
	}
	for width, count := range counts {
		if count > 1 && 2*count > len(t.Rows) {
			return int(width)
		}
	}
	return 0
}

// swallows reports whether another separator does its work inside the words of most rows, as commas
// do when a comma file is split at its spaces. One comma with a space after it may be that of "Lee, Al".
func (t *Table) swallows(separator byte) bool {
	rows := 0
	for k := range t.Rows {
		weight := 0
		for _, cell := range t.Cells(&t.Rows[k]) {
			text := t.Text(cell)
			if t.Class(cell) != lexicon.Text || t.Rows[k].Quoted && !strings.Contains(text, `"`) {
				continue
			}
			for _, after := range strings.Split(text, string(separator))[1:] {
				weight++
				if after != "" && after[0] != ' ' && after[0] != ']' {
					weight++
				}
			}
		}
		if weight > 1 {
			rows++
		}
	}
	return 2*rows > len(t.Rows)
}

var (
	stuckFirmly  = regexp.MustCompile(`[;|\t] *[-+$]?\d`)
	stuckLoosely = regexp.MustCompile(`\d(, *|( ?[\p{Sc}%])? +)[-+$]?\d`)
)

func (t *Table) scoreSplit() (score, stuck int) {
	for k := range t.Rows {
		cells := t.Cells(&t.Rows[k])
		for _, cell := range cells {
			switch class := t.Class(cell); {
			case class != lexicon.Text:
				if class != lexicon.Blank && len(cells) > 1 {
					score++
				}
			case stuckFirmly.MatchString(t.Text(cell)):
				score, stuck = score-3, stuck+1
			case stuckLoosely.MatchString(t.Text(cell)):
				// In a title, or a name beside real costs, this proves little.
				stuck++
				if len(cells) > 1 && !t.Rows[k].Quoted {
					score--
				}
			}
		}
	}
	return score, stuck
}

// hasSpacedNames reports whether text split at wide spaces is a regular table, whose single
// spaces lie inside names rather than between a name and a cost.
func (t *Table) hasSpacedNames() bool {
	width, spaced, numbered := int32(0), false, 0
	stems := map[string]bool{}
	for k := range t.Rows {
		row := &t.Rows[k]
		isData := t.Profile(row).Numbers > 0
		if isData && width != 0 && row.Width != width ||
			row.Width == 1 && width != 0 && stuckLoosely.MatchString(t.Text(t.At(row, 0))) {
			return false
		}
		if isData {
			width = row.Width
		}
		for column, cell := range t.Cells(row) {
			parts := strings.Fields(t.Text(cell))
			if len(parts) < 2 || row.Width == 1 {
				continue
			}
			if t.Class(cell) == lexicon.Number && t.Read(cell).Unit == "" ||
				stuckLoosely.MatchString(t.Text(cell)) && t.Class(cell) != lexicon.Number {
				return false
			}
			spaced = true
			if last := lexicon.Read(parts[len(parts)-1]).Class; isData && t.Class(cell) == lexicon.Text &&
				last != lexicon.Text {
				numbered++
				if column == 0 {
					stems[parts[0]] = true
				}
			}
		}
	}
	return spaced && width > 1 && (numbered == 0 || len(stems) < numbered)
}
