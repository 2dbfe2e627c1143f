package report

import (
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

func appendCertificate(dst []byte, c *problem.Certificate) []byte {
	if c.Empty() {
		return append(dst, "null"...)
	}
	dst = append(dst, '{')
	dst = appendBlocking(dst, `"blocking":{"side":"`, c.Blocking)
	dst = appendBlocking(dst, `"shortfall":{"side":"`, c.Shortfall)
	if c.Duals != nil {
		dst = appendList(append(dst, `"duals":{"rows":`...), c.Duals.Rows, phrase.AppendNumber)
		dst = appendList(append(dst, `,"columns":`...), c.Duals.Columns, phrase.AppendNumber)
		if c.Duals.PerPair != 0 {
			dst = phrase.AppendNumber(append(dst, `,"per_pair":`...), c.Duals.PerPair)
		}
		dst = append(dst, '}')
	}
	return closeWith(dst, '}')
}

func appendBlocking(dst []byte, opening string, b *problem.Blocking) []byte {
	if b == nil {
		return dst
	}
	dst = append(append(dst, opening...), b.Side.String()...)
	return append(appendList(append(dst, `","members":`...), b.Members, appendInt), "},"...)
}
