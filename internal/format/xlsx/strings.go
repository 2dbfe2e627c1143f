package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"assignq/internal/scratch"
)

// heldStringBytes is how much of the strings stays in memory, where cells find them fastest.
const heldStringBytes = 16 << 20

// sharedStrings is a workbook's list of strings. In piles, a long one takes little memory.
type sharedStrings struct {
	text scratch.Pile[byte]
	// bounds holds where each string starts in text, and where the last one ends.
	bounds scratch.Pile[int]
}

func (w *Workbook) readStrings(part string) error {
	file := w.parts[partKey(part)]
	if file == nil {
		return nil
	}
	var text richText
	list, most := &w.strings, 4*w.options.Limits.MaxLineBytes
	list.text.Reserve(int(min(file.UncompressedSize64, heldStringBytes)))
	list.bounds.Add(0)
	return w.scan(part, func(token xml.Token) error {
		if end, ok := token.(xml.EndElement); ok && end.Name.Local == "si" {
			list.text.AddAll(text.take())
			list.bounds.Add(list.text.Len())
			if int64(list.text.Len()+32*list.bounds.Len()) > most {
				return fmt.Errorf("the workbook has more than the limit of %d bytes of text (--max-line-bytes)", most)
			}
		}
		return text.add(token)
	})
}

// at returns the string that a cell's value refers to.
func (s *sharedStrings) at(value string) (string, error) {
	index, err := strconv.Atoi(strings.TrimSpace(value))
	if err != nil || index < 0 || index >= s.bounds.Len()-1 {
		return "", errors.New("the workbook is damaged: a cell refers to a string that is missing")
	}
	var bounds [2]int
	if err := s.bounds.CopyTo(bounds[:], index); err != nil {
		return "", err
	}
	text := make([]byte, bounds[1]-bounds[0])
	err = s.text.CopyTo(text, bounds[0])
	return unescape(string(text)), err
}
