package view

import "math"

// Uncapped returns a view of the same cells, for reading only. It shows those that ForbidAbove has hidden,
// unless a copy has dropped them for good.
func (v *View) Uncapped() *View {
	uncapped := *v
	uncapped.limit = math.MaxFloat64
	return &uncapped
}
