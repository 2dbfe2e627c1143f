package format

import (
	"encoding/binary"
	"hash/maphash"
	"math"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"assignq/internal/format/pile"
	"assignq/internal/format/spelling"
	"assignq/internal/phrase"
)

// This file adds cells and rows to a table.

// A word takes many times its length in memory. Past this many, or this much text, new ones wait
// in a pile until the table is known to be within the limits.
const (
	maxEagerWords = 1 << 16
	maxEagerText  = 8 << 20
)

// filling is the part of a table that serves while cells are being added.
type filling struct {
	pending tableRow

	// spellings holds each word as it was written, and wordIndex its place there.
	spellings []string
	wordIndex map[string]uint32
	textBytes int64
	// allTextFits is set if the table is known to be within the limits, so that no word need wait.
	allTextFits bool

	// waiting holds the length and text of each cell that is waitingBits, in order.
	waiting      pile.Pile[byte]
	waitingWords census
	waitingBytes int64

	tableSize
}

// addText adds a cell to the pending row, and reports whether it is more than a blank.
func (t *table) addText(raw []byte) bool {
	cell := t.textCell(raw, t.costs.Len()-t.pending.start)
	t.costs.Add(cell)
	return !isBlank(cell)
}

func (t *table) textCell(raw []byte, column int) float64 {
	if len(raw) == 0 {
		return blankCell
	}
	if index, known := t.wordIndex[string(raw)]; known {
		return t.wordCell(index)
	}
	if t.hasRoomFor(raw) {
		return t.wordCell(t.addWord(raw, column, t.pending.line))
	}
	if spelling.IsBlank(raw) {
		return blankCell
	}
	var length [binary.MaxVarintLen64]byte
	t.waiting.AddAll(binary.AppendUvarint(length[:0], uint64(len(raw))))
	t.waiting.AddAll(raw)
	hash := maphash.Bytes(censusSeed, raw)
	if t.waitingWords.add(hash) {
		t.waitingBytes += textCharge(raw, column)
		t.checkText(t.textBytes + t.waitingBytes)
	}
	return math.Float64frombits(waitingBits | hash&payloadMask)
}

func (t *table) hasRoomFor(word []byte) bool {
	return t.allTextFits || len(t.words) < maxEagerWords && t.textBytes+int64(len(word)) < maxEagerText
}

func (t *table) wordCell(index uint32) float64 {
	if t.words[index].Class == spelling.Blank {
		return blankCell
	}
	return math.Float64frombits(wordBits | uint64(index))
}

// textCharge is what a new word counts against the limit on text. Names are in the first
// columns. Text anywhere else is charged what it really takes.
func textCharge(raw []byte, column int) int64 {
	if column < maxLongWidth {
		return int64(len(raw)) + 8
	}
	return int64(len(raw)) + 64
}

func (t *table) checkText(size int64) {
	if size/4 > t.Limits.MaxLineBytes {
		t.fail("the table has more distinct text than four times the limit of %s bytes (--max-line-bytes)", phrase.Count(t.Limits.MaxLineBytes))
	}
}

func (t *table) addWord(raw []byte, column int, line int32) uint32 {
	index, text := uint32(len(t.words)), string(raw)
	t.wordIndex[text], t.spellings = index, append(t.spellings, text)
	t.textBytes += textCharge(raw, column)
	t.checkText(t.textBytes)

	if !utf8.ValidString(text) {
		if t.encoding != nil {
			t.failAt(int(line), "%s is not valid in the --encoding given, %s", phrase.Quote(text), t.Encoding)
		}
		if text = fromWindows1252(text); t.legacy == "" {
			t.legacy = text
		}
	}
	text = norm.NFC.String(spelling.Trim(text))
	if strings.IndexByte(text, 0) >= 0 {
		t.failAt(int(line), "%s holds a NUL character", phrase.Quote(text))
	}
	t.words = append(t.words, word{text, spelling.Read(text)})
	return index
}

// endRow completes the pending row, which the caller has found not to be blank.
func (t *table) endRow() {
	cells := t.costs.Len()
	width := cells - t.pending.start
	row := t.pending
	row.width = int32(width)
	t.added.Add(row)
	t.pending = tableRow{start: cells}
	t.widest = max(t.widest, width)
	if t.spent += int64(max(width-maxLongWidth, 0)); cells > smallTable {
		t.checkSize()
	}
}

// seal makes the rows added so far ready to be read.
func (t *table) seal() {
	if !t.failed() {
		t.checkNamesASide()
	}
	t.cells, t.rows = take(t.draft, &t.costs), take(t.draft, &t.added)
	waiting := take(t.draft, &t.waiting)
	for k := 0; k < len(t.rows) && len(waiting) > 0 && !t.failed(); k++ {
		cells := t.cellsOf(&t.rows[k])
		for column, cell := range cells {
			if !isWaiting(cell) {
				continue
			}
			length, at := binary.Uvarint(waiting)
			raw := waiting[at:][:length]
			index, known := t.wordIndex[string(raw)]
			if !known {
				index = t.addWord(raw, column, t.rows[k].line)
			}
			cells[column], waiting = t.wordCell(index), waiting[at+len(raw):]
		}
	}
	if t.failed() {
		t.cells, t.rows = nil, nil
	}
}
