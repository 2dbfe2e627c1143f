package old

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"strconv"
)

// verifyDualsExactly decides in rational arithmetic what float64 bounds could not. It works out how
// much excess the gap has room for, and holds every cell to that.
func verifyDualsExactly(ctx context.Context, p *Problem, s *Solution, limit float64) error {
	d, sign := s.Certificate.Duals, signOf(p.Objective)
	allowed, strict, err := allowedGap(ctx, p, s)
	if err != nil {
		return err
	}
	room := new(big.Rat).Set(allowed)
	for k, pair := range s.Pairs {
		if k%256 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		room.Sub(room, shortestDecimal(sign*pair.Cost))
	}
	for _, prices := range [2][]float64{d.Rows, d.Columns} {
		for k, price := range prices {
			if k%256 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			if len(prices) == len(s.Pairs) || sign*price < 0 {
				room.Add(room, readPrice(sign*price, -1))
			}
		}
	}
	if room.Sign() < 0 || strict && room.Sign() == 0 {
		return fmt.Errorf("%w: the prices add up to a bound that falls short of it", errDuals)
	}
	// Prices that add up to more than the total earn no extra room: excess is for rounding alone.
	if room.Cmp(allowed) > 0 {
		room = allowed
	}
	room.Quo(room, big.NewRat(int64(len(s.Pairs)), 1))
	surelyWithin, _ := room.Float64()
	surelyWithin = min(surelyWithin, 1e300) * (1 - roundoff)

	return eachAllowed(ctx, p, func(row, column int, cost float64) error {
		u, v, x := sign*d.Rows[row], sign*d.Columns[column], sign*cost
		// Halves cannot overflow, and the last term covers what underflow loses.
		halfExcess := u/2 + v/2 - x/2 + (roundoff*math.Abs(u) + roundoff*math.Abs(v) + roundoff*math.Abs(x)) + 0x1p-1070
		if cost > limit || halfExcess < surelyWithin/2 || smallWhole(u) && smallWhole(v) && smallWhole(x) && int64(u)+int64(v) <= int64(x) {
			return nil
		}
		excess := readPrice(u, 1)
		excess.Sub(excess.Add(excess, readPrice(v, 1)), shortestDecimal(x))
		if order := excess.Cmp(room); order > 0 || strict && order == 0 {
			return fmt.Errorf("%w: the prices of row %d and column %d go beyond their cost, %v", errDuals, row, column, cost)
		}
		return ctx.Err()
	})
}

// allowedGap returns how far the total may lie from the bound, and whether it must be under that.
func allowedGap(ctx context.Context, p *Problem, s *Solution) (gap *big.Rat, strict bool, err error) {
	scale := new(big.Rat)
	for k, pair := range s.Pairs {
		if k%256 == 0 && ctx.Err() != nil {
			return nil, false, ctx.Err()
		}
		scale.Add(scale, shortestDecimal(math.Abs(pair.Cost)))
	}
	whole, finest := true, math.MaxFloat64
	err = eachAllowed(ctx, p, func(_, _ int, cost float64) error {
		if whole = whole && cost == math.Trunc(cost); cost != 0 && math.Abs(cost) < finest {
			finest = math.Abs(cost)
		}
		return nil
	})
	if whole && scale.Cmp(big.NewRat(1<<53, 1)) < 0 {
		return big.NewRat(1, 1), true, err
	}
	gap = scale.Quo(scale, big.NewRat(inverseTolerance, 1))
	if gap.Sign() == 0 {
		// Pairs that all cost 0 leave no tolerance, yet no float64 price equals a decimal such as 0.1.
		// Allow the prices' own rounding, but no more than the finest cost would have given.
		magnitude := 0.0
		for _, prices := range [2][]float64{s.Certificate.Duals.Rows, s.Certificate.Duals.Columns} {
			for _, price := range prices {
				magnitude += math.Abs(price)
			}
		}
		gap.SetFloat64(min(magnitude*64*roundoff, finest/inverseTolerance))
	}
	return gap, false, err
}

func eachAllowed(ctx context.Context, p *Problem, visit func(row, column int, cost float64) error) error {
	for row := range p.Rows {
		if err := ctx.Err(); err != nil {
			return err
		}
		from, to := row*p.Columns, (row+1)*p.Columns
		if p.Sparse() {
			from, to = int(p.RowStart[row]), int(p.RowStart[row+1])
		}
		for column, cost := range p.Cells[from:to] {
			if p.Sparse() {
				column = int(p.ColumnIndex[from+column])
			}
			if cost == Forbidden {
				continue
			}
			if err := visit(row, column, cost); err != nil {
				return err
			}
		}
	}
	return nil
}

func smallWhole(x float64) bool { return math.Abs(x) <= 1<<53 && x == math.Trunc(x) }

// shortestDecimal returns the number that a cost stands for.
func shortestDecimal(x float64) *big.Rat {
	if smallWhole(x) {
		return new(big.Rat).SetInt64(int64(x))
	}
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return decimal
}

// readPrice returns a price's exact value. Past 2^53 a reader of JSON may take it as the whole
// number printed instead, so this returns the greater reading if lean is 1, and the lesser if -1.
func readPrice(price float64, lean int) *big.Rat {
	binary := new(big.Rat).SetFloat64(price)
	if math.Abs(price) > 1<<53 {
		if printed := shortestDecimal(price); printed.Cmp(binary) == lean {
			return printed
		}
	}
	return binary
}
