package scan

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// UTF8Mark is the byte-order mark of UTF-8.
const UTF8Mark = "\xef\xbb\xbf"

var (
	utf16Little = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	utf16Big    = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
)

// Decode makes the content UTF-8. A byte-order mark says most surely what it is, then the encoding
// that the user named, then the zeros of UTF-16, and last the charset of its media type.
func (in *Input) Decode(named, charset string) {
	if from, name := encodingOf(in.Window, named, charset); from != nil && from != unicode.UTF8 {
		in.wrap(name, from.NewDecoder().Reader(in.Window))
	}
	for in.Window.HasPrefix(UTF8Mark) { // some tools add a mark to a file that has one
		in.Window.At += len(UTF8Mark)
	}
}

func encodingOf(w *Window, named, charset string) (from encoding.Encoding, name string) {
	unmarked := named == "" && w.Has(4)
	head := w.Ahead(4)
	switch {
	case w.HasPrefix(UTF8Mark):
		return nil, ""
	case w.HasPrefix("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case w.HasPrefix("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case w.HasPrefix("\xff\xfe"), unmarked && head[0] != 0 && head[1] == 0 && head[2] != 0:
		return utf16Little, "UTF-16"
	case w.HasPrefix("\xfe\xff"), unmarked && head[0] == 0 && head[1] != 0 && head[3] != 0:
		return utf16Big, "UTF-16"
	case named != "":
		name = named
	case !strings.EqualFold(charset, "us-ascii"):
		name = charset
	}
	from, _ = htmlindex.Get(name) // an unknown charset says nothing
	return from, name
}

// Storable makes text fit for Postgres.
func Storable(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\ufffd"), "\x00", "\ufffd")
}

// FromWindows1252 decodes the bytes that are not UTF-8, since a file may have been edited in both.
func FromWindows1252(text string) string {
	var decoded strings.Builder
	for len(text) > 0 {
		c, size := utf8.DecodeRuneInString(text)
		if size == 1 {
			c = charmap.Windows1252.DecodeByte(text[0])
		}
		decoded.WriteRune(c)
		text = text[size:]
	}
	return decoded.String()
}
