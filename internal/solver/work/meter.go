// Package work is what every search needs besides its algorithm: a meter that stops it when its context ends,
// passes shared between threads, reusable buffers, a bitset, a heap, selection, and the steps of a trace.
package work

import "context"

// Meter counts the work of a solve, in cells visited, and abandons the solve once its context has ended.
// It does so by a panic, which Recover turns into an error, so that inner loops return none.
// It serves one goroutine.
type Meter struct {
	ctx             context.Context
	threads         int
	spent, nextPoll int64
}

// PollInterval is about how many cells are visited between two looks at the context.
const PollInterval = 1 << 15

// NewMeter returns the meter of a solve whose passes may use so many goroutines. 0 means 1.
func NewMeter(ctx context.Context, threads int) Meter {
	return Meter{ctx: ctx, threads: threads, nextPoll: PollInterval}
}

// Context is the context that the meter watches.
func (m *Meter) Context() context.Context { return m.ctx }

// Spent is the work counted so far. It is the same on any number of threads, so a search may steer by it.
func (m *Meter) Spent() int64 { return m.spent }

// Spend counts work, and polls now and then.
func (m *Meter) Spend(cells int) {
	m.spent += int64(cells)
	if m.spent >= m.nextPoll {
		m.Poll()
	}
}

// Poll abandons the solve if its context has ended.
func (m *Meter) Poll() {
	m.nextPoll = m.spent + PollInterval
	if err := m.ctx.Err(); err != nil {
		panic(abandoned{err})
	}
}

type abandoned struct{ cause error }

// Recover stores the context's error if a meter has abandoned the solve. Any other panic goes on.
// It must be deferred directly: defer work.Recover(&err).
func Recover(err *error) {
	switch cause := recover().(type) {
	case nil:
	case abandoned:
		*err = cause.cause
	default:
		panic(cause)
	}
}
