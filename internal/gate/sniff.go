package gate

import (
	"bufio"
	"bytes"
	"io"
	"mime"
	"net/http"
	"strings"
	"unicode"
)

// head is the first few bytes of a part.
type head []byte

func readHead(content io.Reader) head {
	first := make([]byte, 256)
	n, _ := io.ReadFull(content, first) // a fault will show when the part is parsed
	return first[:n]
}

// packed reports gzip, zstd and zip, whose size says little of the memory that they need.
func (h head) packed() bool {
	for _, magic := range []string{"\x1f\x8b", "\x28\xb5\x2f\xfd", "PK\x03\x04"} {
		if bytes.HasPrefix(h, []byte(magic)) {
			return true
		}
	}
	return len(h) >= 4 && string(h[1:4]) == "\x2a\x4d\x18" // a frame that zstd skips
}

func (h head) mayBeJSON() bool {
	text := bytes.TrimLeft(h, "\ufeff \t\r\n")
	return len(text) == 0 || text[0] == '{' || text[0] == '['
}

// credibleType drops a claim of JSON that the content belies, as many clients make it of any body.
func (h head) credibleType(contentType string) string {
	media, parameters, _ := mime.ParseMediaType(contentType)
	if strings.Contains(media, "json") && !h.mayBeJSON() {
		return mime.FormatMediaType("text/plain", parameters)
	}
	return contentType
}

// LostItsLines reports a table whose line endings were likely stripped on the way.
func (p *Part) LostItsLines(request *http.Request) bool {
	return joinsLines(request) && p.oneLineTable()
}

// joinsLines reports a request that may come from `curl -d @FILE`, which strips a file's line endings.
func joinsLines(request *http.Request) bool {
	media, _, _ := mime.ParseMediaType(request.Header.Get("Content-Type"))
	return media == "application/x-www-form-urlencoded" ||
		media != formMediaType && strings.HasPrefix(request.UserAgent(), "curl/")
}

// oneLineTable reports text that is not JSON and has no line ending. If it once had several lines,
// it would get a proven answer to the wrong problem.
func (p *Part) oneLineTable() bool {
	if p.Size == 0 || p.packed {
		return false
	}
	content, _ := p.Open() // it is in the spool
	defer content.Close()
	text := bufio.NewReader(content)
	if first, _ := text.Peek(256); head(first).mayBeJSON() {
		return false
	}
	for {
		c, err := text.ReadByte()
		if err != nil {
			return true
		}
		if c != '\t' && c <= unicode.MaxASCII && unicode.IsControl(rune(c)) {
			return false
		}
	}
}
