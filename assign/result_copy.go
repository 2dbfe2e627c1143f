package assign

import (
	"bytes"
	"encoding/json"
	"math"

	"assignq/internal/model"
	"assignq/internal/problem"
)

// resultOf copies the solver's result. It gives what decoding a server's JSON would, down to which lists are nil.
func resultOf(r *model.Result) *Result {
	result := &Result{
		ID: r.ID, Status: Status(r.Status.String()), Objective: Objective(r.Objective.String()),
		Method: r.Method.String(), Rows: r.Rows, Columns: r.Columns,
		Assignment:  assignmentOf(problem.Alternative{Pairs: r.Pairs, Value: r.Value, Total: r.Total}, &r.Names),
		Bound:       pointerTo(r.Bound),
		Certificate: certificateOf(&r.Certificate), Covering: coveringOf(r.Covering),
		Message: r.Message, Error: r.Error, Warnings: append([]string{}, r.Warnings...),
		Durations: r.Durations, SolveMS: r.SolveMS,
	}
	for _, row := range r.Unassigned(problem.RowSide) {
		result.UnassignedRows = append(result.UnassignedRows, Unassigned{int(row), nameOf(r.RowNames, row)})
	}
	if r.Moves.Valid {
		result.Moves = new(int(r.Moves.Number))
	}
	if r.WhatIf != nil {
		result.WhatIf = convert(r.WhatIf, func(w problem.WhatIf) WhatIf {
			return WhatIf{int(w.Row), int(w.Column), pointerTo(w.Value)}
		})
	}
	if r.Alternatives != nil {
		result.Alternatives = convert(r.Alternatives, func(a problem.Alternative) Assignment {
			return assignmentOf(a, &r.Names)
		})
	}
	if tags := new(bytes.Buffer); len(r.Tags) > 0 && json.Compact(tags, r.Tags) == nil {
		result.Tags = tags.Bytes()
	}
	return result
}

func assignmentOf(a problem.Alternative, names *problem.Names) Assignment {
	return Assignment{
		Value: pointerTo(a.Value), Total: pointerTo(problem.Some(a.Total)),
		Pairs: convert(a.Pairs, func(p problem.Pair) Pair {
			return Pair{Row: int(p.Row), Column: int(p.Column), Cost: unsignedZero(p.Cost),
				RowName: nameOf(names.RowNames, p.Row), ColumnName: nameOf(names.ColumnNames, p.Column)}
		}),
	}
}

func certificateOf(c *problem.Certificate) *Certificate {
	if c.Empty() {
		return nil
	}
	own := &Certificate{Blocking: lineSetOf(c.Blocking), Shortfall: lineSetOf(c.Shortfall)}
	if d := c.Duals; d != nil {
		own.Duals = &Duals{convert(d.Rows, unsignedZero), convert(d.Columns, unsignedZero), unsignedZero(d.PerPair)}
	}
	if c.Levels != nil {
		own.Levels = convert(c.Levels, func(l problem.LevelPrices) Prices {
			return pricesOf(&l.Prices, pointerTo(problem.Some(l.Level)))
		})
	}
	if c.Moves != nil {
		own.Moves = new(pricesOf(c.Moves, nil))
	}
	return own
}

func lineSetOf(b *problem.Blocking) *LineSet {
	if b == nil {
		return nil
	}
	return &LineSet{Side: b.Side.String(), Members: append([]int32{}, b.Members...)}
}

func pricesOf(p *problem.Prices, level *float64) Prices {
	item := func(price problem.Price) [2]int32 { return [2]int32{price.Line, price.Amount} }
	return Prices{
		Level: level,
		Rows:  convert(p.Lines[problem.RowSide], item), Columns: convert(p.Lines[problem.ColumnSide], item),
		RowBase: p.Base[problem.RowSide], ColumnBase: p.Base[problem.ColumnSide],
	}
}

func coveringOf(c *problem.Covering) *Covering {
	if c == nil {
		return nil
	}
	return &Covering{
		BasicLevel: pointerTo(c.BasicLevel), FinalLevel: pointerTo(c.FinalLevel), Levels: pointerTo(c.Levels),
		UncoveredBasic: pointerTo(c.UncoveredBasic), UncoveredFinal: pointerTo(c.UncoveredFinal),
		Circles: c.Circles, ForcedSteps: c.ForcedSteps, ChoiceSteps: c.ChoiceSteps,
		Modifications: c.Modifications, Repairs: c.Repairs, ResolvedBy: c.ResolvedBy.String(),
	}
}

// convert never returns nil.
func convert[From, To any](items []From, each func(From) To) []To {
	converted := make([]To, len(items))
	for k, item := range items {
		converted[k] = each(item)
	}
	return converted
}

// pointerTo returns nil where JSON has null: for no number, and for an infinite one.
func pointerTo[T float64 | int64](x problem.Optional[T]) *T {
	if !x.Valid || math.IsInf(float64(x.Number), 0) {
		return nil
	}
	return new(unsignedZero(x.Number))
}

// unsignedZero turns -0, which negated costs give, into 0.
func unsignedZero[T float64 | int64](x T) T {
	if x == 0 {
		return 0
	}
	return x
}

func nameOf(names []string, line int32) string {
	if names == nil {
		return ""
	}
	return names[line]
}
