package problem

// A Sieve finds the cells of a row that are cheap at given column prices. Computed costs can do that
// without reading the whole row. Several goroutines may sift at once, each with a Buffer of its own.
type Sieve interface {
	// Sift returns some of a row's cells, in any order. Among them is every allowed cell for which
	// sign × cost − price is at most the bound, in exact arithmetic.
	Sift(row int, bound float64, buffer *Buffer) Row
	// Drop says that a column need no longer be found. No goroutine may be sifting meanwhile.
	Drop(column int32)
}

// Siftable is a Costs with a Sieve of its own.
type Siftable interface {
	// Sieve takes 1 or -1, and a price for each column. A column priced at -Inf need not be found.
	// The prices must not change while the sieve is in use.
	Sieve(sign float64, prices []float64) Sieve
}

// SieveOf returns the costs' own sieve, or one that lets whole rows through.
func SieveOf(costs Costs, sign float64, prices []float64) Sieve {
	if siftable, ok := costs.(Siftable); ok {
		return siftable.Sieve(sign, prices)
	}
	return wholeRows{costs}
}

type wholeRows struct{ Costs }

func (w wholeRows) Sift(row int, _ float64, buffer *Buffer) Row { return w.Row(row, buffer) }

func (wholeRows) Drop(int32) {}

// Sieve sifts the costs beneath the view. Distances over its ceiling are not even measured.
func (r *restricted) Sieve(sign float64, prices []float64) Sieve {
	if distances, ok := r.Costs.(*Distances); ok {
		return restrictedSieve{r, distances.sieveUpTo(r.ceiling, sign, prices)}
	}
	return restrictedSieve{r, SieveOf(r.Costs, sign, prices)}
}

type restrictedSieve struct {
	view *restricted
	Sieve
}

func (s restrictedSieve) Sift(row int, bound float64, buffer *Buffer) Row {
	return s.view.hide(row, s.Sieve.Sift(row, bound, buffer), buffer)
}
