package xlsx

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// maxToken bounds one tag or text, which encoding/xml would otherwise hold at any length.
const maxToken = 1 << 20

var errLongToken = errors.New("a tag or text in it is longer than 1 MiB")

// tokenReader fails once a single token has taken too many bytes.
type tokenReader struct {
	source io.Reader
	taken  int
}

func (r *tokenReader) Read(p []byte) (int, error) {
	if r.taken > maxToken {
		return 0, errLongToken
	}
	n, err := r.source.Read(p)
	r.taken += n
	return n, err
}

// scan calls visit with each token of a part. Raw tokens need no memory for nesting.
func (w *Workbook) scan(name string, visit func(xml.Token) error) error {
	part := w.parts[partKey(name)]
	if part == nil {
		return fmt.Errorf("the workbook is damaged: its part %q is missing", name)
	}
	// The zip reader holds a part to the size that it declares. A sheet may be read twice.
	if !w.opened[name] {
		w.opened[name] = true
		w.unpacked += int64(min(part.UncompressedSize64, 1<<50))
	}
	if err := w.options.CheckUnpacked(w.size, w.unpacked); err != nil {
		return err
	}
	body, err := part.Open()
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer body.Close()
	limited := &tokenReader{source: body}
	decoder := xml.NewDecoder(bufio.NewReader(limited))
	for depth := 0; ; limited.taken = 0 {
		token, err := decoder.RawToken()
		switch token.(type) {
		case xml.StartElement:
			depth++
		case xml.EndElement:
			depth--
		}
		switch {
		case errors.Is(err, io.EOF) && depth == 0:
			return nil
		case errors.Is(err, io.EOF):
			return errors.New("the workbook is damaged: one of its parts is cut short")
		case err != nil:
			return fmt.Errorf("the workbook is damaged: %w", err)
		}
		if err := visit(token); err != nil {
			return err
		}
	}
}

type element xml.StartElement

func (e element) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) flag(name string) bool {
	return e.attribute(name) == "1" || e.attribute(name) == "true"
}

// richText gathers the text of a string or a cell, without its phonetic guide.
type richText struct {
	text             []byte
	inside, phonetic bool
}

func (r *richText) add(token xml.Token) error {
	switch token := token.(type) {
	case xml.StartElement:
		r.inside = token.Name.Local == "t" || token.Name.Local == "v"
		r.phonetic = r.phonetic || token.Name.Local == "rPh"
	case xml.EndElement:
		r.inside = false
		r.phonetic = r.phonetic && token.Name.Local != "rPh"
	case xml.CharData:
		if r.inside && !r.phonetic {
			r.text = append(r.text, token...)
		}
	}
	if len(r.text) > maxToken {
		return fmt.Errorf("the workbook is damaged: %w", errLongToken)
	}
	return nil
}

// take returns the text so far, which is valid until the next add.
func (r *richText) take() []byte {
	text := r.text
	r.text = r.text[:0]
	return text
}

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	var plain strings.Builder
	for at := 0; at < len(text); at++ {
		if !isEscape(text[at:]) {
			plain.WriteByte(text[at])
			continue
		}
		c, _ := strconv.ParseUint(text[at+2:at+6], 16, 16)
		plain.WriteRune(rune(c))
		at += 6
	}
	return plain.String()
}
