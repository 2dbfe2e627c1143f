package web

import (
	"encoding/json"
	"slices"
	"strings"

	"assignq/internal/model"
	"assignq/internal/narrate"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

const tagsShown = 20

type fact struct{ Name, Value string }

func problemFacts(job *model.Job) []fact {
	size := count(job.Rows) + " × " + count(job.Columns)
	if kind := job.Source().Kind(); kind != "dense" {
		size += ", " + kind
	}
	facts := []fact{{"Objective", job.Objective.String()}, {"Method", job.Method.String()}, {"Size", size}}
	if job.Partial {
		facts = append(facts, fact{"Partial", "as many pairs as possible"})
	}
	facts = append(facts, metricFacts(job)...)
	if job.ColumnMax != nil && !slices.Contains(job.ColumnMax, problem.NoLimit) {
		facts = append(facts, fact{"Places in the columns", count(narrate.Places(job))})
	}
	if job.MaxCost != nil {
		facts = append(facts, fact{"No pair costs over", phrase.Cost(*job.MaxCost, job.Durations)})
	}
	if job.UnassignedCost != nil {
		facts = append(facts, fact{"Each row left out adds", phrase.Cost(*job.UnassignedCost, job.Durations)})
	}
	if job.TimeLimit > 0 {
		facts = append(facts, fact{"Time limit", job.TimeLimit.String()})
	}
	return facts
}

func tagFacts(text []byte) []fact {
	var tags map[string]json.RawMessage
	_ = json.Unmarshal(text, &tags) // the text is an object, or empty
	var facts []fact
	for name, raw := range tags {
		value := string(raw)
		_ = json.Unmarshal(raw, &value) // what is not a string stays as JSON
		facts = append(facts, fact{"Tag " + shown(name, nameRunes), shown(value, nameRunes)})
	}
	slices.SortFunc(facts, func(a, b fact) int { return strings.Compare(a.Name, b.Name) })
	return facts[:min(len(facts), tagsShown)]
}

func coveringFacts(result *model.Result) []fact {
	c := result.Covering
	if c == nil || len(result.Pairs) == 0 {
		return nil
	}
	var facts []fact
	if result.Objective.Bottleneck() && c.BasicLevel.Valid && c.FinalLevel.Valid {
		facts = []fact{{"Basic level", readable(c.BasicLevel.Number, result.Durations)},
			{"Final level", readable(c.FinalLevel.Number, result.Durations)}}
	}
	return append(facts, fact{"Circles", count(c.Circles)}, fact{"Forced steps", count(c.ForcedSteps)},
		fact{"Choice steps", count(c.ChoiceSteps)},
		fact{"Modifications", count(c.Modifications)}, fact{"Repairs", count(c.Repairs)},
		fact{"Resolved by", c.ResolvedBy.String()})
}
