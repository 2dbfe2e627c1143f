package table

import (
	"hash/maphash"
	"math"
	"strconv"
	"strings"

	"assignq/internal/format/lexicon"
	"assignq/internal/phrase"
)

// A Cell is a plain number as itself, and anything else as a NaN with one of the patterns below.
// So a table costs no more memory than its matrix, and can become that matrix in place.
type Cell = float64

const (
	blankBits uint64 = 0x7ff8<<48 | iota<<40
	wordBits         // plus an index into the dictionary
	pointBits        // plus the digits of a number such as 1.234, as an int32
	commaBits        // the same for 1,234

	payloadMask = 1<<32 - 1
)

// Blank is an empty cell.
var Blank = math.Float64frombits(blankBits)

// IsBlank reports whether a cell is empty.
func IsBlank(cell Cell) bool { return Key(cell) == blankBits }

// IsPlain reports whether a cell is a number with one reading, and so is its own value.
func IsPlain(cell Cell) bool { return !math.IsNaN(cell) }

// Key is the same for the cells of a table that have the same text.
func Key(cell Cell) uint64 { return math.Float64bits(cell) }

func cellOf(key uint64) Cell { return math.Float64frombits(key) }

// WordIndex numbers the distinct texts that are not plain numbers, from 0 to the table's Words.
func WordIndex(cell Cell) (index int, isWord bool) {
	return int(Key(cell) & payloadMask), Key(cell)&^payloadMask == wordBits
}

// Words counts the distinct texts that are not plain numbers.
func (t *Table) Words() int { return len(t.words.entries) }

// Class says what kind of thing a cell holds.
func (t *Table) Class(cell Cell) lexicon.Class {
	if index, isWord := WordIndex(cell); isWord {
		return t.words.reading(index).Class
	}
	if IsBlank(cell) {
		return lexicon.Blank
	}
	return lexicon.Number
}

// Read says what a cell means.
func (t *Table) Read(cell Cell) lexicon.Reading {
	digits := float64(int32(Key(cell)))
	switch Key(cell) &^ payloadMask {
	case blankBits:
		return lexicon.Reading{}
	case wordBits:
		return *t.words.reading(int(Key(cell) & payloadMask))
	case pointBits:
		return lexicon.Reading{Class: lexicon.Number, Doubt: '.', Value: digits / 1000, Other: digits}
	case commaBits:
		return lexicon.Reading{Class: lexicon.Number, Doubt: ',', Value: digits / 1000, Other: digits}
	}
	return lexicon.Reading{Class: lexicon.Number, Value: cell}
}

// Text is a cell as it was written, near enough for a name or a message.
func (t *Table) Text(cell Cell) string {
	switch index, isWord := WordIndex(cell); {
	case isWord:
		return t.words.text(index)
	case IsBlank(cell):
		return ""
	case IsPlain(cell):
		return phrase.Cost(cell, false)
	}
	reading := t.Read(cell)
	return strings.Replace(strconv.FormatFloat(reading.Value, 'f', 3, 64), ".", string(reading.Doubt), 1)
}

var seed = maphash.MakeSeed()

// dictionary holds each distinct text once. A list of ten million names is refused or read in a few
// hundred megabytes, where a Go map of strings would take five times that.
type dictionary struct {
	texts   strings.Builder
	entries []entry
	// readings starts with the one that all plain text shares.
	readings []lexicon.Reading
	// slots is a hash table of indices into entries, plus 1. It is at most half full.
	slots []uint32
}

type entry struct{ end, reading uint32 }

func newDictionary() *dictionary {
	return &dictionary{readings: []lexicon.Reading{{Class: lexicon.Text}}, slots: make([]uint32, 32)}
}

func (d *dictionary) reading(index int) *lexicon.Reading {
	return &d.readings[d.entries[index].reading]
}

func (d *dictionary) text(index int) string {
	start := uint32(0)
	if index > 0 {
		start = d.entries[index-1].end
	}
	return d.texts.String()[start:d.entries[index].end]
}

// Word is the cell that has a WordIndex.
func Word(index int) Cell { return math.Float64frombits(wordBits | uint64(index)) }

// findNear is find with a guess. In a sorted list, a name is mostly the one above it, or the one that first came after that.
// It reads a long table of names 1.15 times as fast.
func (d *dictionary) findNear(text []byte, above int) (index int, found bool) {
	for index := above; index < min(above+2, len(d.entries)); index++ {
		if d.text(index) == string(text) {
			return index, true
		}
	}
	return d.find(text)
}

func (d *dictionary) find(text []byte) (index int, found bool) {
	mask := uint64(len(d.slots) - 1)
	for slot := maphash.Bytes(seed, text) & mask; d.slots[slot] != 0; slot = (slot + 1) & mask {
		if index := int(d.slots[slot] - 1); d.text(index) == string(text) {
			return index, true
		}
	}
	return 0, false
}

// add makes a word. If its text is there already, find goes on returning the earlier one.
func (d *dictionary) add(text string, reading lexicon.Reading) (index int) {
	d.texts.WriteString(text)
	added := entry{end: uint32(d.texts.Len())}
	if reading.Class != lexicon.Text {
		added.reading, d.readings = uint32(len(d.readings)), append(d.readings, reading)
	}
	index, d.entries = len(d.entries), append(d.entries, added)
	if 2*len(d.entries) > len(d.slots) {
		d.slots = make([]uint32, 2*len(d.slots))
		for earlier := range index {
			d.place(earlier)
		}
	}
	d.place(index)
	return index
}

func (d *dictionary) place(index int) {
	mask := uint64(len(d.slots) - 1)
	slot := maphash.String(seed, d.text(index)) & mask
	for d.slots[slot] != 0 {
		slot = (slot + 1) & mask
	}
	d.slots[slot] = uint32(index + 1)
}
