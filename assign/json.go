package assign

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"

	"assignq/internal/phrase"
)

var errNaN = errors.New("a cost is NaN; use Never for a pair that may not be made")

// MarshalJSON writes null for a forbidden pair.
func (m Matrix) MarshalJSON() ([]byte, error) {
	text := []byte{'['}
	for _, row := range m {
		text = append(text, '[')
		for _, cost := range row {
			if math.IsNaN(cost) {
				return nil, errNaN
			}
			text = append(phrase.AppendNumber(text, cost), ',')
		}
		text = append(bytes.TrimSuffix(text, []byte(",")), "],"...)
	}
	return append(bytes.TrimSuffix(text, []byte(",")), ']'), nil
}

// UnmarshalJSON reads null as Never.
func (m *Matrix) UnmarshalJSON(text []byte) error {
	var rows [][]*float64
	if err := json.Unmarshal(text, &rows); err != nil || rows == nil {
		return err
	}
	*m = make(Matrix, len(rows))
	for i, row := range rows {
		(*m)[i] = make([]float64, len(row))
		for j, cost := range row {
			(*m)[i][j] = or(cost, Never)
		}
	}
	return nil
}

// MarshalJSON writes [row, column, cost].
func (e Entry) MarshalJSON() ([]byte, error) {
	if math.IsInf(e.Cost, 0) {
		return marshalTriple(e.Row, e.Column, nil)
	}
	return marshalTriple(e.Row, e.Column, &e.Cost)
}

// UnmarshalJSON reads [row, column, cost].
func (e *Entry) UnmarshalJSON(text []byte) error {
	var triple WhatIf
	err := triple.UnmarshalJSON(text)
	*e = Entry{Row: triple.Row, Column: triple.Column, Cost: or(triple.Value, Never)}
	return err
}

// MarshalJSON writes [row, column, value].
func (w WhatIf) MarshalJSON() ([]byte, error) { return marshalTriple(w.Row, w.Column, w.Value) }

// UnmarshalJSON reads [row, column, value].
func (w *WhatIf) UnmarshalJSON(text []byte) error {
	var triple []json.RawMessage
	if err := json.Unmarshal(text, &triple); err != nil || len(triple) != 3 {
		return errors.Join(errors.New("want [row, column, number]"), err)
	}
	return errors.Join(json.Unmarshal(triple[0], &w.Row), json.Unmarshal(triple[1], &w.Column),
		json.Unmarshal(triple[2], &w.Value))
}

func marshalTriple(row, column int, number *float64) ([]byte, error) {
	return json.Marshal([...]*float64{new(float64(row)), new(float64(column)), number})
}

// MarshalJSON writes one number for all as a number, and NoLimit as null.
func (l Load) MarshalJSON() ([]byte, error) {
	if len(l) == 1 {
		return json.Marshal(l[0])
	}
	loads := make([]*int, len(l))
	for line := range l {
		if l[line] < NoLimit {
			loads[line] = &l[line]
		}
	}
	return json.Marshal(loads)
}

// UnmarshalJSON reads a number or an array. It does not take loads by name.
func (l *Load) UnmarshalJSON(text []byte) error {
	if !bytes.HasPrefix(text, []byte("[")) {
		text = []byte("[" + string(text) + "]")
	}
	var loads []*int
	err := json.Unmarshal(text, &loads)
	*l = make(Load, len(loads))
	for line, load := range loads {
		(*l)[line] = or(load, NoLimit)
	}
	return err
}

// or returns what a pointer points at, or a value that stands for null.
func or[T int | float64](number *T, null T) T {
	if number == nil {
		return null
	}
	return *number
}
