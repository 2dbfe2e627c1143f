package json

import (
	"bytes"
	strict "encoding/json"
	"strconv"

	"assignq/internal/phrase"
)

const (
	maxTagBytes = 1 << 20
	maxTagDepth = 64
	// maxTagExponent keeps numbers well within jsonb's range. It also keeps them short,
	// since Postgres writes them out in full.
	maxTagExponent = 1000
)

// readTags copies the tags as compact, strict JSON that jsonb accepts.
func (p *parser) readTags(field string) {
	if p.peek() != '{' {
		p.wrong(field, "an object")
		return
	}
	p.tags, p.badTags = p.tags[:0], false
	p.tagValue(0)
	if !p.badTags && !p.broken && len(p.tags) > len("{}") {
		p.d.Job.Tags = p.tags
	}
}

func (p *parser) failTags(message string, args ...any) {
	p.badTags = true
	p.fail(message, args...)
}

func (p *parser) tagValue(depth int) {
	switch c := p.peek(); {
	case p.badTags || p.broken:
		p.skipValue()
	case depth > maxTagDepth:
		p.failTags("tags are nested more than %d deep", maxTagDepth)
		p.skipValue()
	case c == '"':
		p.tagText(p.str())
	case c == '{' || c == '[':
		p.tagItems(c, depth)
	default:
		switch word := p.word("a value"); {
		case len(word) == 0:
		case !storableWord(word):
			p.failTags("tags hold %s, which is not a JSON value that can be stored",
				phrase.Shorten(phrase.Printable(string(word)), 40))
		default:
			p.tags = append(p.tags, word...)
		}
	}
	if len(p.tags) > maxTagBytes && !p.badTags {
		p.failTags("tags are longer than 1 MiB")
	}
}

func (p *parser) tagItems(opener byte, depth int) {
	closer := opener + 2 // in ASCII, for both kinds
	p.tags = append(p.tags, opener)
	for n := range p.items() {
		if p.badTags {
			p.tags = p.tags[:0]
		}
		if n > 0 {
			p.tags = append(p.tags, ',')
		}
		if opener == '{' {
			p.tagText(p.keyText())
			p.colon()
			p.tags = append(p.tags, ':')
		}
		p.tagValue(depth + 1)
	}
	p.tags = append(p.tags, closer)
}

func (p *parser) tagText(text []byte, flaw string) {
	if flaw != "" {
		p.failTags("a string in tags %s", flaw)
	}
	p.tags = phrase.AppendJSONString(p.tags, string(text))
}

func storableWord(word []byte) bool {
	if len(word) > maxTagExponent || !strict.Valid(word) {
		return false
	}
	e := bytes.IndexAny(word, "eE")
	if e < 0 || !startsNumber(word[0]) {
		return true
	}
	exponent, err := strconv.Atoi(string(word[e+1:]))
	return err == nil && -maxTagExponent <= exponent && exponent <= maxTagExponent
}
