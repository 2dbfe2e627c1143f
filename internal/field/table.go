package field

import (
	"time"

	"assignq/internal/model"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// All is the table. Messages and help list the fields in its order.
var All = []*Field{
	{Name: "id"},
	{Name: "costs"},
	{
		Name: "objective", written: early,
		Kind: wordOf(problem.ObjectiveNames, func(j *model.Job) *problem.Objective { return &j.Objective }),
		Flag: Flag{Group: problemFlags, Placeholder: "NAME", Help: "Objective of jobs that name none: " +
			"minimax (default), maximin, min_sum, max_sum, minimax_sum, lex_minimax or lex_maximin."},
		Form: Form{Label: "What is best", RevisePlace: 1}, // in no section, as the form has a card for each
	},
	{
		Name: "method", written: early,
		Kind: wordOf(model.MethodNames, func(j *model.Job) *model.Method { return &j.Method }),
		Flag: Flag{Group: problemFlags, Placeholder: "NAME",
			Help: "Method of jobs that name none: matrix (default), paper, exhaustion or milp."},
		Form: Form{Section: Running, Place: 1, Label: "Method", Hint: "matrix"},
	},
	{Name: "rows"},
	{Name: "columns"},
	{Name: "entries"},
	{Name: "row_names"},
	{Name: "column_names"},
	{Name: "tags"},
	{
		Name: "time_limit", written: early,
		Kind: duration(func(j *model.Job) *time.Duration { return &j.TimeLimit }),
		Flag: Flag{Group: problemFlags, Placeholder: "DURATION",
			Help: "Time limit of jobs that set none, such as 90s."},
		Form: Form{Section: Running, Place: 2, Label: "Time limit for each job", Hint: "none; or 90s, 5m…"},
	},
	{
		Name: "partial", written: early,
		Kind: boolean(func(j *model.Job) *bool { return &j.Partial }),
		Flag: Flag{Group: problemFlags, Help: "Make as many pairs as possible when not everyone can be placed."},
		Form: Form{Section: Sharing, Place: 3, Label: "Place as many as possible", Hint: "only if the file says so",
			RevisePlace: 3},
	},
	{
		Name: "unassigned_cost", written: early,
		Kind: number(func(j *model.Job) **float64 { return &j.UnassignedCost }),
		Flag: Flag{Group: problemFlags, Placeholder: "COST", Help: "Under min_sum and max_sum, " +
			"let a row stay out at this cost. Write a negative one as --unassigned-cost=-5."},
		Form: Form{Section: Sharing, Place: 6, Label: "Cost of leaving a row out", Hint: "for totals only"},
	},
	{Name: "durations", written: late, Kind: boolean(func(j *model.Job) *bool { return &j.Durations })},
	{Name: "ranked", Tag: 1, written: late, Kind: boolean(func(j *model.Job) *bool { return &j.Ranked })},
	{
		Name: "row_min", Tag: 2, Kind: load(roster.RowMin),
		Flag: Flag{Group: rosterFlags, Placeholder: "LOADS", Help: "Fewest pairs that a row takes: " +
			"one number for all, one for each, or NAME=N,... with * for the others."},
		Form: Form{Section: Sharing, Place: 5, Label: "Fewest columns for a row", Hint: "1", RevisePlace: 5},
	},
	{
		Name: "row_max", Tag: 3, Kind: load(roster.RowMax),
		Flag: Flag{Group: rosterFlags, Placeholder: "LOADS",
			Help: "Most pairs that a row takes, written the same way. The word none is no limit."},
		Form: Form{Section: Sharing, Place: 4, Label: "Most columns for a row", Hint: "1", RevisePlace: 6},
	},
	{
		Name: "column_min", Tag: 4, Kind: load(roster.ColumnMin),
		Flag: Flag{Group: rosterFlags, Placeholder: "LOADS", Help: "Fewest pairs that a column takes."},
		Form: Form{Section: Sharing, Place: 2, Label: "Fewest rows in a column", Hint: "written the same way",
			RevisePlace: 7},
	},
	{
		Name: "column_max", Kind: load(roster.ColumnMax),
		Flag: Flag{Group: rosterFlags, Placeholder: "LOADS", Help: "Most pairs that a column takes."},
		Form: Form{Section: Sharing, Place: 1, Label: "Most rows in a column", Hint: "1; or 12, or Art=12,*=20",
			RevisePlace: 8},
	},
	{
		Name: "column_capacity", AliasOf: "column_max", Kind: load(roster.ColumnMax),
		Flag: Flag{Group: rosterFlags, Placeholder: "LOADS",
			Help: "Another name for the most pairs that a column takes."},
	},
	{
		Name: "pinned", Tag: 5,
		Kind: &Pairs{
			In:     func(j *model.Job) *[]problem.Cell { return &j.Pinned },
			stated: func(s *Stated) *namedPairs { return &s.pin },
		},
		Flag: Flag{Name: "pin", Group: rosterFlags, Placeholder: "ROW=COLUMN", Repeats: true,
			Help: "A pair that must be made, by name. May be repeated."},
		Form: Form{Section: Rules, Place: 1, Label: "Pairs that must be made", Hint: "Ana=weld, one on each line"},
	},
	{
		Name: "forbidden", Tag: 6,
		Kind: &Pairs{
			In:     func(j *model.Job) *[]problem.Cell { return &j.ForbiddenPairs },
			stated: func(s *Stated) *namedPairs { return &s.forbid },
		},
		Flag: Flag{Name: "forbid", Group: rosterFlags, Placeholder: "ROW=COLUMN", Repeats: true,
			Help: "A pair that must not be made, by name. May be repeated."},
		Form: Form{Section: Rules, Place: 2, Label: "Pairs that must not", Hint: "Bo=paint, one on each line"},
	},
	{
		Name: "max_cost", Tag: 7, written: early,
		Kind: number(func(j *model.Job) **float64 { return &j.MaxCost }),
		Flag: Flag{Group: problemFlags, Placeholder: "COST", Help: "Forbid every pair that costs more."},
		Form: Form{Section: Rules, Place: 3, Label: "Highest cost allowed", Hint: "any", RevisePlace: 4},
	},
	{
		Name: "previous", Tag: 8,
		Kind: &Pairs{In: func(j *model.Job) *[]problem.Cell { return &j.Previous }, Outdated: true},
	},
	{
		Name: "prefer", Tag: 9,
		Kind: wordOf(problem.PreferenceNames, func(j *model.Job) *problem.Preference { return &j.Prefer }),
		Flag: Flag{Group: rosterFlags, Placeholder: "AIM",
			Help: "What comes first when there are previous pairs: value (default), or previous for the fewest moves."},
		Form: Form{Section: Rules, Place: 7, Label: "Keep first", Hint: "the best value", RevisePlace: 2},
	},
	{Name: "row_points"},
	{Name: "column_points"},
	{
		Name: "metric", Tag: 10, written: withCosts, Kind: metric{},
		Flag: Flag{Group: problemFlags, Placeholder: "NAME", Help: "Distance between points: " +
			"euclidean (default), squared_euclidean, manhattan, haversine or mahalanobis."},
		Form: Form{Section: Rules, Place: 4, Label: "Distance between points", Hint: "detect"},
	},
	{
		Name: "explain", Tag: 11,
		Kind: boolean(func(j *model.Job) *bool { return &j.Explain }),
		Flag: Flag{Group: problemFlags, Help: "Also find what forcing or forbidding each pair would do to the value."},
		Form: Form{Section: Rules, Place: 6, Label: "Value every other pair", Hint: "no"},
	},
	{
		Name: "alternatives", Tag: 12,
		Kind: count(func(j *model.Job) *int { return &j.Alternatives }),
		Flag: Flag{Group: problemFlags, Placeholder: "K", Help: "Also find the next K best assignments."},
		Form: Form{Section: Rules, Place: 5, Label: "Next best plans to find", Hint: "none"},
	},
	{Name: "reply_queue"},
}
