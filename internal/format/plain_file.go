package format

import (
	"bytes"
	"io"
	"os"
	"sync"
)

// plainFile is a source that is a regular file's own bytes, and so can be read again.
type plainFile struct {
	*os.File
	size int64
}

// asPlainFile returns nil for any other stream.
func asPlainFile(stream io.Reader) *plainFile {
	if file, ok := stream.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return &plainFile{file, info.Size()}
		}
	}
	return nil
}

// spareTheDisk keeps the piles in memory if the source, a text whose cells end in a line ending
// or one of some bytes, is too small to pass a limit. Counting those takes less time than spilling.
func (r *reader) spareTheDisk(cellEnds ...byte) {
	if r.file != nil {
		r.setStay(sync.OnceValue(func() bool {
			_, _, fits := r.measure(cellEnds)
			return fits
		}))
	}
}

func (d *draft) setStay(stay func() bool) {
	d.costs.Stay, d.entryRows.Stay, d.entryColumns.Stay, d.added.Stay = stay, stay, stay, stay
}

// reserveTable makes room for all the cells and rows of a plain file, if they are within the limits.
// Their number is close to that of the separators, unless those are spaces.
func (r *reader) reserveTable(t *table) {
	if r.file == nil || r.file.size < smallTable || t.spaced() {
		return
	}
	if cells, lines, fits := r.measure([]byte{t.separator}); fits {
		t.costs.Reserve(int(cells) + maxLongWidth)
		t.added.Reserve(int(lines) + 1)
		t.allTextFits = (r.file.size+cells*textCharge(nil, int(cells/(lines+1))))/4 < r.Limits.MaxLineBytes
	}
}

// measure bounds the cells and lines of a plain file, and stops once they could pass a limit.
func (r *reader) measure(cellEnds []byte) (cells, lines int64, fits bool) {
	var newlines, returns int64
	file, buf := r.file, make([]byte, windowBytes)
	for at := int64(0); at < file.size; at += windowBytes {
		text := buf[:min(windowBytes, file.size-at)]
		if _, err := file.ReadAt(text, at); err != nil || r.ctx.Err() != nil {
			return 0, 0, false
		}
		newlines += int64(bytes.Count(text, []byte("\n")))
		returns += int64(bytes.Count(text, []byte("\r")))
		for k := range cellEnds {
			cells += int64(bytes.Count(text, cellEnds[k:k+1]))
		}
		if lines = max(newlines, returns); lines > r.Limits.MaxLines || cells+lines > min(r.Limits.MaxCells, 3*r.Limits.MaxEntries) {
			return 0, 0, false
		}
	}
	return cells + lines, lines, true
}
