package draft

import (
	"cmp"

	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// Finish gives the job its own fields and the defaults, and validates it.
func (d *Draft) Finish() {
	for _, step := range d.BeforeFinish {
		step()
	}
	d.BeforeFinish = d.BeforeFinish[:0]
	j := &d.Job
	d.Options.Defaults.SetScalars(j)
	d.Own.SetScalars(j)
	if !d.Failed() {
		d.settleLeavingOut()
		d.settleLoads()
		d.validate()
	}
	if d.Failed() {
		j.Problem, j.Durations, j.Ranked = problem.Problem{Objective: j.Objective}, false, false
		return
	}
	if d.Remarks.Sided.Text != "" && (j.HasLoads() || j.UnassignedCost != nil) {
		d.Warn("%s", d.Remarks.Sided)
	}
	if d.Options.Defaults.StrayMetric(j) {
		d.Warn("{metric} applies only to points, and this job has costs")
	}
	d.warnOfRounding()
	j.Reading = d.Remarks.reading()
	for _, warning := range d.Remarks.Warnings {
		j.Warnings, j.Remedies = append(j.Warnings, warning.Text), append(j.Remedies, warning.Options...)
	}
}

// settleLeavingOut lets a job's own choice of partial or unassigned_cost override a default for the other.
func (d *Draft) settleLeavingOut() {
	j := &d.Job
	switch {
	case d.Own.Has("unassigned_cost"):
		j.Partial = j.Partial && d.Own.Has("partial")
	case j.UnassignedCost != nil && (j.Partial || d.Own.Has("objective") && j.Objective.Bottleneck()):
		j.UnassignedCost = nil
		d.Warn("{unassigned_cost} does not apply to this job, which is partial or has a bottleneck objective")
	}
}

// settleLoads takes each bound from the job itself, or else from a table of loads, or else from the options.
func (d *Draft) settleLoads() {
	defaults := d.Options.Defaults.Loads
	var sides [2]roster.Tables
	for _, table := range d.Loads {
		side, fits := table.SideIn(&d.Job.Names)
		if !fits {
			d.Warn("%s names none of this job's rows or columns, so its loads were not applied", table.Source)
			continue
		}
		sides[side] = append(sides[side], table)
		d.describeLoads(table, side)
	}
	for side, tables := range sides {
		if err := tables.Supply(&defaults, problem.Side(side)); err != nil {
			d.Fail("%v", err)
		}
	}
	for bound, load := range d.Own.Loads {
		d.Own.Loads[bound] = cmp.Or(load, defaults[bound])
	}
}

// describeLoads says where a side's loads came from, and which numbers beside them went unread.
func (d *Draft) describeLoads(table *roster.Table, side problem.Side) {
	if table.Doubt != "" {
		d.Warn("%s", table.Doubt)
	}
	origin := d.Sprintf("the %s' loads from %s", side, table.Source).Text
	if table.Unread != nil {
		origin += d.Sprintf(" (left out: %s)", List(table.Unread, 8)).Text
	}
	if d.Remarks.Layout != "" {
		d.Remarks.Layout += "; " + origin
	} else if table.Unread != nil {
		d.Remarks.Layout = origin
	}
}

// Listed returns the names that the loads give to a side, if they claim to give all, and what gives them.
// A layout that meets a line only in its pairs learns of the others this way.
func (d *Draft) Listed(side problem.Side, met *problem.Names) (names []string, source phrase.Message, complete bool) {
	var tables roster.Tables
	for _, table := range d.Loads {
		if own, fits := table.SideIn(met); fits && own == side {
			tables = append(tables, table)
		}
	}
	if tables != nil {
		names, complete = roster.Named(tables.Names())
		return names, phrase.Message{Text: tables.Source()}, complete
	}
	least, most := roster.BoundsOf(side)
	for _, load := range []*roster.Load{d.Options.Defaults.Loads[most], d.Options.Defaults.Loads[least]} {
		if load == nil {
			continue
		}
		if names, complete := roster.Named(load.Names); complete {
			return names, load.Source, true
		}
	}
	return nil, phrase.Message{}, false
}

func (d *Draft) validate() {
	d.Own.TakePairs(&d.Options.Defaults)
	err := cmp.Or(d.Own.SetLists(&d.Job.Problem), d.Own.CheckLengths(&d.Job.Problem))
	if err == nil {
		err = d.Job.Validate()
	}
	if err != nil {
		d.Fail("%v", err)
	}
}
