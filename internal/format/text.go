package format

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// storable makes text fit for Postgres.
func storable(s string) string {
	return strings.ReplaceAll(strings.ToValidUTF8(s, "\ufffd"), "\x00", "\ufffd")
}

// fromWindows1252 decodes the bytes that are not UTF-8, since a file may have been edited in both.
func fromWindows1252(text string) string {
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
