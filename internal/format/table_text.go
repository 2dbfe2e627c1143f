package format

import (
	"bytes"
	"fmt"
	"math"
	"regexp"
	"strings"

	"assignq/internal/format/spelling"
)

// separatorLine is Excel's way to name the separator. Saving the file again may pad the line.
var separatorLine = regexp.MustCompile(`^(?i)"?sep=([^\r\n])"?[,;\t ]*(\r|\n|$)`)

// readDelimited reads a table in text.
func (r *reader) readDelimited(hint string) {
	r.begin(0)
	r.isTable = true
	separator := r.separator
	if match := separatorLine.FindSubmatch(r.in.ahead(256)); match != nil && canSeparate(match[1][0]) {
		if separator == 0 {
			separator = match[1][0]
		}
		r.in.skipLine()
	}
	sample := r.in.ahead(windowBytes)
	whole := len(sample) < windowBytes
	if bytes.Count(sample, []byte{0})*8 > len(sample) || bytes.ContainsAny(sample[:min(len(sample), 256)], "\x01\x02\x03\x04\x05\x06") {
		r.refuse("this is not text, or any other format that can be read; for text in UTF-16 without a byte-order mark, say --encoding utf-16le")
		return
	}
	if end := bytes.LastIndexAny(sample, "\r\n"); !whole && end > len(sample)/2 {
		sample = sample[:end]
	}
	if separator == 0 && r.InputFormat == "tsv" {
		separator = '\t'
	} else if separator == 0 {
		separator = r.guessSeparator(sample, hint)
	}
	r.describe("text separated by " + separatorName(separator))
	if separator == ' ' || separator == wideSpace {
		r.spareTheDisk(' ', '\t')
	}

	if !whole {
		if t := r.sampleTable(sample, separator, len(sample)); len(t.rows) > 0 {
			if layout, isLong := t.findLongLayout(t.findTop()); isLong && !t.failed() && layout.problem >= 0 {
				r.readManyProblems(layout, separator)
				return
			}
		}
	}
	t := newTable(&r.draft, separator)
	r.reserveTable(t)
	t.load(&r.in)
	r.readTable(t, "")
}

// load adds a whole text to the table.
func (t *table) load(in *window) {
	s := splitter{table: t, in: in}
	if s.addRows(math.MaxInt); in.damage != nil { // any problem in it may lack some of its lines
		t.fail("%v", in.damage)
	}
	t.seal()
	t.filling = filling{}
}

// sampleTable splits the first rows of a sample, apart from the job being read.
func (r *reader) sampleTable(sample []byte, separator byte, rows int) *table {
	s := splitter{table: newTable(&draft{settings: r.settings}, separator), in: &window{buf: sample, ended: true, line: r.in.line}}
	s.addRows(rows)
	s.job.Error = "" // the sample may end in the middle of anything
	s.seal()
	return s.table
}

func separatorName(separator byte) string {
	switch separator {
	case ',':
		return "commas"
	case ';':
		return "semicolons"
	case '\t':
		return "tabs"
	case ' ':
		return "spaces"
	case wideSpace:
		return "two or more spaces"
	}
	return fmt.Sprintf("%q", string(separator))
}

// guessSeparator splits the sample in each way, and takes that which yields the most costs and
// leaves the fewest stuck together.
func (r *reader) guessSeparator(sample []byte, hint string) byte {
	const rows = 2 * maxTopRows
	best, bestScore, bestStuck := byte(','), 0, 0
	if hint == "tsv" {
		best = '\t'
	}
	for _, separator := range []byte("\t;|,") {
		if bytes.IndexByte(sample, separator) < 0 {
			continue
		}
		if score, stuck := r.sampleTable(sample, separator, rows).scoreSplit(); score > bestScore {
			best, bestScore, bestStuck = separator, score, stuck
		}
	}
	// Spaces also occur inside names and numbers, so they count only where nothing else will do.
	if bestScore > 0 && bestStuck == 0 {
		return best
	}
	if bytes.Contains(sample, []byte("  ")) {
		wide := r.sampleTable(sample, wideSpace, rows)
		if score, _ := wide.scoreSplit(); score > bestScore && wide.hasSpacedNames() {
			return wideSpace
		}
	}
	if score, _ := r.sampleTable(sample, ' ', rows).scoreSplit(); score > bestScore {
		return ' '
	}
	return best
}

var (
	stuckFirmly  = regexp.MustCompile(`[;|\t] *[-+$]?\d`)
	stuckLoosely = regexp.MustCompile(`\d(, *|( ?[\p{Sc}%])? +)[-+$]?\d`)
)

func (t *table) scoreSplit() (score, stuck int) {
	for k := range t.rows {
		cells := t.cellsOf(&t.rows[k])
		for _, cell := range cells {
			switch class := t.class(cell); {
			case class != spelling.Text:
				if class != spelling.Blank && len(cells) > 1 {
					score++
				}
			case stuckFirmly.MatchString(t.text(cell)):
				score, stuck = score-3, stuck+1
			case stuckLoosely.MatchString(t.text(cell)):
				// In a title, or a name beside real costs, this proves little.
				if stuck++; len(cells) > 1 && !t.rows[k].quoted {
					score--
				}
			}
		}
	}
	return score, stuck
}

// hasSpacedNames reports whether text split at wide spaces is a regular table, whose single
// spaces lie inside names rather than between a name and a cost.
func (t *table) hasSpacedNames() bool {
	width, spaced, numbered := int32(0), false, 0
	stems := map[string]bool{}
	for k := range t.rows {
		row := &t.rows[k]
		isData := t.profile(row).numbers > 0
		if isData && width != 0 && row.width != width || row.width == 1 && width != 0 && stuckLoosely.MatchString(t.text(t.at(row, 0))) {
			return false
		}
		if isData {
			width = row.width
		}
		for column, cell := range t.cellsOf(row) {
			parts := strings.Fields(t.text(cell))
			if len(parts) < 2 || row.width == 1 {
				continue
			}
			if t.class(cell) == spelling.Number && t.read(cell).Unit == "" || stuckLoosely.MatchString(t.text(cell)) && t.class(cell) != spelling.Number {
				return false
			}
			spaced = true
			if last := spelling.Read(parts[len(parts)-1]).Class; isData && t.class(cell) == spelling.Text && last != spelling.Text {
				if numbered++; column == 0 {
					stems[parts[0]] = true
				}
			}
		}
	}
	return spaced && width > 1 && (numbered == 0 || len(stems) < numbered)
}

// readTable emits the jobs of a table that has been loaded. suffix tells a sheet's job from the others.
func (r *reader) readTable(t *table, suffix string) {
	if len(t.rows) == 0 {
		t.fail("the file is empty")
	}
	if t.legacy != "" {
		r.describe("Windows-1252")
		t.noteLegacy(t.legacy)
	}
	if !t.failed() {
		top := t.findTop()
		if layout, ok := t.findLongLayout(top); !ok {
			t.readGrid(top)
		} else if !t.failed() && r.readLong(t, layout, suffix) {
			return
		}
	}
	r.emit(suffix)
}
