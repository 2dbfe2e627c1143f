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
		dst = append(dst, "},"...)
	}
	if c.Levels != nil {
		dst = append(appendList(append(dst, `"levels":`...), c.Levels, appendLevelPrices), ',')
	}
	if c.Moves != nil {
		dst = appendPrices(append(dst, `"moves":{`...), c.Moves)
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

func appendLevelPrices(dst []byte, l problem.LevelPrices) []byte {
	return appendPrices(append(phrase.AppendNumber(append(dst, `{"level":`...), l.Level), ','), &l.Prices)
}

// appendPrices writes the fields of an object that is open, and closes it.
func appendPrices(dst []byte, prices *problem.Prices) []byte {
	for _, side := range problem.Sides {
		dst = append(append(append(dst, '"'), side.String()...), `":`...)
		dst = append(appendList(dst, prices.Lines[side], appendPrice), ',')
		if base := prices.Base[side]; base != 0 {
			dst = append(appendInt(append(append(append(dst, '"'), side.Noun()...), `_base":`...), base), ',')
		}
	}
	return closeWith(dst, '}')
}

func appendPrice(dst []byte, price problem.Price) []byte {
	return append(appendInt(append(appendInt(append(dst, '['), price.Line), ','), price.Amount), ']')
}
