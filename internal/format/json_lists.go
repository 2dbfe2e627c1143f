package format

import (
	"strings"

	"assignq/internal/format/pile"
	"assignq/internal/phrase"
)

// This file reads the fields that have a value for each row or column.

func (p *jsonParser) names(subject string, names *pile.Pile[byte]) {
	if !p.take('[') {
		p.wrong(subject, "an array of strings")
		return
	}
	each := "a name in " + subject
	var size int64
	for n := 0; p.another(n, ']'); n++ {
		var name []byte
		if p.peek() != 'n' || !p.skip("null") {
			name = p.label(each)
		}
		if size += int64(len(name)); size > p.Limits.MaxLineBytes {
			p.fail("%s is past the limit of %s bytes (--max-line-bytes)", subject, phrase.Count(p.Limits.MaxLineBytes))
		} else if int64(n) >= p.Limits.MaxLines {
			p.fail("%s is past the limit of %s lines a side (--max-lines)", subject, phrase.Count(p.Limits.MaxLines))
		}
		if !p.failed() {
			names.AddAll(name)
			names.Add(0)
		}
	}
}

// takeNames makes strings of the names, which take too much memory for a job that may yet be refused.
func (p *jsonParser) takeNames(names *pile.Pile[byte]) []string {
	all := strings.Split(string(take(p.draft, names)), "\x00")
	return all[:len(all)-1]
}
