package store

import (
	"encoding/binary"
	"math"

	"assignq/internal/problem"
)

// A stored certificate is a run of parts, each opened by one of these bytes. Released ones are
// read for ever. A set is its side's byte, a count and its members, as uvarints. Numbers are
// a count, a packing, and the numbers in it. Prices are, for each side, its base, a count, and that
// many lines with their amounts. A line is a uvarint step from the last; bases and amounts are varints.
const (
	partBlocking  = 1 // a set
	partShortfall = 2 // a set
	partDuals     = 3 // the rows' numbers, then the columns'
	partPerPair   = 4 // one number, after partDuals
	partLevel     = 5 // one number, then prices; once for each level
	partMoves     = 6 // prices
)

func appendCertificate(data []byte, c *problem.Certificate) []byte {
	data = appendSet(data, partBlocking, c.Blocking)
	data = appendSet(data, partShortfall, c.Shortfall)
	if c.Duals != nil {
		data = appendNumbers(appendNumbers(append(data, partDuals), c.Duals.Rows), c.Duals.Columns)
		if c.Duals.PerPair != 0 {
			data = appendNumbers(append(data, partPerPair), []float64{c.Duals.PerPair})
		}
	}
	for k := range c.Levels {
		data = appendPrices(appendNumbers(append(data, partLevel), []float64{c.Levels[k].Level}), &c.Levels[k].Prices)
	}
	if c.Moves != nil {
		data = appendPrices(append(data, partMoves), c.Moves)
	}
	return data
}

func appendPrices(data []byte, prices *problem.Prices) []byte {
	for side, lines := range prices.Lines {
		data = binary.AppendUvarint(binary.AppendVarint(data, int64(prices.Base[side])), uint64(len(lines)))
		last := int32(0)
		for _, price := range lines {
			data = binary.AppendVarint(binary.AppendUvarint(data, uint64(price.Line-last)), int64(price.Amount))
			last = price.Line
		}
	}
	return data
}

func appendSet(data []byte, part byte, set *problem.Blocking) []byte {
	if set == nil {
		return data
	}
	data = binary.AppendUvarint(append(data, part, byte(set.Side)), uint64(len(set.Members)))
	for _, member := range set.Members {
		data = binary.AppendUvarint(data, uint64(member))
	}
	return data
}

func appendNumbers(data []byte, numbers []float64) []byte {
	packing := packingFor(numbers)
	return packing.append(packing.appendHeader(binary.AppendUvarint(data, uint64(len(numbers)))), numbers)
}

// readCertificate reports whether the data is well formed.
func readCertificate(data []byte, c *problem.Certificate) bool {
	r := certificateReader{data: data}
	for len(r.data) > 0 && !r.broken {
		switch r.atMost(math.MaxInt8) {
		case partBlocking:
			c.Blocking = r.set()
		case partShortfall:
			c.Shortfall = r.set()
		case partDuals:
			c.Duals = &problem.Duals{Rows: r.numbers(), Columns: r.numbers()}
		case partPerPair:
			price := r.numbers()
			if c.Duals == nil || len(price) != 1 {
				return false
			}
			c.Duals.PerPair = price[0]
		case partLevel:
			level := r.numbers()
			if len(level) != 1 {
				return false
			}
			c.Levels = append(c.Levels, problem.LevelPrices{Level: level[0], Prices: r.prices()})
		case partMoves:
			c.Moves = new(r.prices())
		default:
			return false
		}
	}
	return !r.broken
}

type certificateReader struct {
	data   []byte
	broken bool
}

func (r *certificateReader) atMost(most int) int {
	n, size := binary.Uvarint(r.data)
	if size <= 0 || n > uint64(most) {
		r.data, r.broken = nil, true
		return 0
	}
	r.data = r.data[size:]
	return int(n)
}

func (r *certificateReader) set() *problem.Blocking {
	set := &problem.Blocking{Side: problem.Side(r.atMost(int(problem.ColumnSide)))}
	set.Members = make([]int32, r.atMost(len(r.data)))
	for k := range set.Members {
		set.Members[k] = int32(r.atMost(math.MaxInt32))
	}
	return set
}

func (r *certificateReader) signed() int32 {
	n, size := binary.Varint(r.data)
	if size <= 0 || n != int64(int32(n)) {
		r.data, r.broken = nil, true
		return 0
	}
	r.data = r.data[size:]
	return int32(n)
}

func (r *certificateReader) prices() (prices problem.Prices) {
	for side := range prices.Lines {
		prices.Base[side] = r.signed()
		line := 0
		for range r.atMost(len(r.data)) {
			line += r.atMost(math.MaxInt32 - line)
			prices.Lines[side] = append(prices.Lines[side], problem.Price{Line: int32(line), Amount: r.signed()})
		}
	}
	return prices
}

func (r *certificateReader) numbers() []float64 {
	count := r.atMost(8 * len(r.data))
	packing, header := readPacking(r.data)
	if header == 0 || header+packing.size(count) > len(r.data) {
		r.data, r.broken = nil, true
		return nil
	}
	numbers := make([]float64, count)
	packing.read(numbers, r.data[header:])
	r.data = r.data[header+packing.size(count):]
	return numbers
}
