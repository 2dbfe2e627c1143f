package web

import (
	"math"
	"math/rand/v2"
	"slices"

	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/store"
)

const (
	sampleSize = 1000
	mostBars   = 24
)

// plots describe the answered jobs of a sample.
type plots struct {
	Jobs int
	// Sampled is set if the batch has more jobs than were looked at.
	Sampled          bool
	Values, Covering []histogram
	ResolvedBy       []share
}

type histogram struct {
	Title, Least, Median, Most string
	Logarithmic                bool
	Bars                       []bar
}

// bar is measured in percentages of its plot.
type bar struct {
	X, Y, Width, Height float64
	Label               string
}

// samplePositions takes one job from each of sampleSize equal stretches of a batch. The place within
// a stretch varies, lest a batch that repeats a pattern show only one part of it, but is the same on every call.
func samplePositions(jobs int) []int32 {
	positions := make([]int32, min(jobs, sampleSize))
	random := rand.New(rand.NewPCG(1, 1))
	for k := range positions {
		from, beyond := k*jobs/len(positions), (k+1)*jobs/len(positions)
		positions[k] = int32(from + random.IntN(beyond-from))
	}
	return positions
}

func plotsOf(sample []store.Outline, jobs int) plots {
	// Values of different objectives, or of times and plain numbers, do not share a scale.
	type kind struct {
		objective string
		durations bool
	}
	values, rises := map[kind][]float64{}, map[bool][]float64{}
	var times, circles, modifications, repairs []float64
	stages := make([]int, len(problem.StageNames))
	for _, job := range sample {
		if job.Value == nil {
			continue
		}
		k := kind{job.Objective, job.Durations}
		values[k], times = append(values[k], *job.Value), append(times, job.SolveMS)
		stage := slices.Index(problem.StageNames, job.ResolvedBy)
		if stage < 0 {
			continue
		}
		stages[stage]++
		circles, modifications, repairs = append(circles, float64(job.Circles)),
			append(modifications, float64(job.Modifications)), append(repairs, float64(job.Repairs))
		if objective := problem.Objective(slices.Index(problem.ObjectiveNames, job.Objective)); objective.Bottleneck() &&
			job.BasicLevel != nil && job.FinalLevel != nil {
			rises[job.Durations] = append(rises[job.Durations], min(math.Abs(*job.FinalLevel-*job.BasicLevel), math.MaxFloat64))
		}
	}

	p := plots{Jobs: len(times), Sampled: jobs > sampleSize, ResolvedBy: sharesOf(problem.StageNames, stages, len(circles))}
	for _, durations := range []bool{false, true} {
		word := func(x float64) string { return roughCost(x, durations) }
		for _, objective := range problem.ObjectiveNames {
			p.Values = plot(p.Values, "Value, "+objective, values[kind{objective, durations}], word)
		}
		p.Covering = plot(p.Covering, "From basic to final level", rises[durations], word)
	}
	p.Values = plot(p.Values, "Solve time", times, milliseconds)
	p.Covering = plot(p.Covering, "Circles", circles, rounded)
	p.Covering = plot(p.Covering, "Modifications", modifications, rounded)
	p.Covering = plot(p.Covering, "Repairs", repairs, rounded)
	return p
}

// plot adds a histogram of the numbers, if there are several. It sorts them.
func plot(histograms []histogram, title string, numbers []float64, word func(float64) string) []histogram {
	if len(numbers) < 2 {
		return histograms
	}
	slices.Sort(numbers)
	least, median, most := numbers[0], numbers[len(numbers)/2], numbers[len(numbers)-1]
	h := histogram{Title: title, Least: word(least), Median: word(median), Most: word(most),
		Logarithmic: least > 0 && most > 20*median}
	bars := mostBars
	place := func(x float64) int { return partOf(x, least, most, bars) }
	whole := !slices.ContainsFunc(numbers, func(x float64) bool { return x != math.Trunc(x) })
	if h.Logarithmic {
		place = func(x float64) int { return partOf(math.Log(x), math.Log(least), math.Log(most), bars) }
	} else if least == most || whole && most-least < 1e9 {
		// Bars that held unequally many whole numbers would draw a comb that is not in the data.
		width := int(most-least)/mostBars + 1
		bars, place = int(most-least)/width+1, func(x float64) int { return int(x-least) / width }
	}

	groups, tallest := make([][]float64, bars), 0
	for _, x := range numbers {
		k := place(x)
		groups[k] = append(groups[k], x)
		tallest = max(tallest, len(groups[k]))
	}
	slot := 100 / float64(bars)
	width := min(0.86*slot, 14)
	for k, group := range groups {
		if len(group) == 0 {
			continue
		}
		label := word(group[0])
		if last := word(group[len(group)-1]); last != label {
			label += " to " + last
		}
		height := max(2, 100*float64(len(group))/float64(tallest))
		h.Bars = append(h.Bars, bar{(float64(k)+0.5)*slot - width/2, 100 - height, width, height,
			label + ": " + phrase.Plural(len(group), "job")})
	}
	return append(histograms, h)
}

// partOf says in which of some equal parts of a range x lies. Halving first keeps any range finite.
func partOf(x, low, high float64, parts int) int {
	if width := high/2 - low/2; width > 0 {
		return min(int((x/2-low/2)/width*float64(parts)), parts-1)
	}
	return 0
}
