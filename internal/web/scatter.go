package web

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/problem"
)

const (
	// The plot is scatterSize units wide, and up to as many high, inside a margin.
	scatterSize, scatterMargin = 1000, 70
	// Of more than drawnMarks points or pairs, an even sample is drawn.
	drawnMarks = 200_000
	// marksPerPath keeps paths short, as the time to draw one grows faster than its length.
	marksPerPath   = 500
	labelledPoints = 40
)

// scatter is a job's points in the plane, with a line for each pair.
type scatter struct {
	Width, Height        int
	Dot, Line            float64
	Rows, Columns, Pairs []string
	// Worst is the line of the worst pair, and Ends its two points.
	Worst  string
	Ends   []spot
	Labels []spot
}

type spot struct {
	X, Y int
	Text string
}

// scatterCaption says what the plot's axes are, and what it leaves out.
func scatterCaption(job *model.Job) string {
	words := "The first coordinate runs across, and the second up."
	switch points := job.Points; {
	case points.Metric == problem.Haversine:
		words = "North is up, and distances are in km."
	case points.Dimensions == 1:
		words = "The rows are along the top, and the columns along the bottom."
	case points.Dimensions > 2:
		words = fmt.Sprintf("Only the first two of %d coordinates are drawn, so a line's length is not its cost.",
			points.Dimensions)
	}
	if max(job.Rows, job.Columns) > drawnMarks {
		words += " An even sample of up to " + count(drawnMarks) + " points a side is drawn."
	}
	return words
}

// sendScatter sends the plot as an image of its own, which a page need not carry each time it changes.
func (s *Site) sendScatter(v *visit) error {
	batch, position, err := s.jobOf(v)
	if err != nil {
		return err
	}
	var image bytes.Buffer
	err = s.gate.Examine(v.Caller, batch, position, func(_ context.Context, stored *jobs.StoredJob) error {
		if !hasScatter(stored.Job) {
			return refusal(http.StatusNotFound, "this job has no points")
		}
		return templates()["scatter"].ExecuteTemplate(&image, "scatter.svg", scatterOf(stored.Job, stored.Result))
	})
	if err != nil {
		return err
	}
	v.Out.Header().Set("Content-Type", "image/svg+xml")
	_, _ = image.WriteTo(v.Out) // a client that has gone cannot be told
	return nil
}

func metricFacts(job *model.Job) []fact {
	if job.Points == nil {
		return nil
	}
	return []fact{{"Metric", job.Points.Metric.String()}}
}

func hasScatter(job *model.Job) bool { return job.Points != nil && job.Rows+job.Columns > 0 }

func scatterOf(job *model.Job, result *model.Result) *scatter {
	spots, width, height := fitted(flattened(job), job.Points.Metric == problem.Mahalanobis || job.Points.Dimensions == 1)
	crowd := math.Sqrt(float64(min(job.Rows+job.Columns, 2*drawnMarks)))
	s := &scatter{Width: width, Height: height, Dot: min(max(300/crowd, 1.2), 16), Line: min(max(60/crowd, 0.4), 3)}
	dot := func(at spot) string { return fmt.Sprintf("M%d %dh0", at.X, at.Y) }
	s.Rows, s.Columns = pathsOf(spots[problem.RowSide], dot), pathsOf(spots[problem.ColumnSide], dot)
	for _, side := range problem.Sides {
		for line := 0; line < len(spots[side]) && job.Rows+job.Columns <= labelledPoints; line++ {
			s.Labels = append(s.Labels, spot{spots[side][line].X, spots[side][line].Y - 16,
				shown(job.Label(side, int32(line)), 14)})
		}
	}
	if result == nil || len(result.Pairs) == 0 {
		return s
	}
	stroke := func(pair problem.Pair) string {
		from, to := spots[problem.RowSide][pair.Row], spots[problem.ColumnSide][pair.Column]
		return fmt.Sprintf("M%d %dl%d %d", from.X, from.Y, to.X-from.X, to.Y-from.Y)
	}
	worst := worstPair(result)
	s.Pairs, s.Worst = pathsOf(result.Pairs, stroke), stroke(worst)
	s.Ends = []spot{spots[problem.RowSide][worst.Row], spots[problem.ColumnSide][worst.Column]}
	return s
}

func worstPair(result *model.Result) problem.Pair {
	sign := result.Objective.Sign()
	return slices.MaxFunc(result.Pairs, func(a, b problem.Pair) int { return cmp.Compare(sign*a.Cost, sign*b.Cost) })
}

func pathsOf[T spot | problem.Pair](marks []T, draw func(T) string) (paths []string) {
	step := (len(marks)-1)/drawnMarks + 1
	for run := range slices.Chunk(marks, marksPerPath*step) {
		var path strings.Builder
		for k := 0; k < len(run); k += step {
			path.WriteString(draw(run[k]))
		}
		paths = append(paths, path.String())
	}
	return paths
}

// planar is a point across and up.
type planar [2]float64

func flattened(job *model.Job) (sides [2][]planar) {
	for side, coordinates := range job.Points.Coordinates {
		for point := range slices.Chunk(coordinates, job.Points.Dimensions) {
			flat := planar{point[0], float64(-side)}
			if len(point) > 1 {
				flat[1] = point[1]
			}
			sides[side] = append(sides[side], flat)
		}
	}
	if job.Points.Metric == problem.Haversine {
		project(sides)
	}
	return sides
}

// project turns latitudes and longitudes into a map, true to scale at its middle, and unbroken at the date line.
func project(sides [2][]planar) {
	all := slices.Concat(sides[:]...)
	var east, north float64
	for _, place := range all {
		sin, cos := math.Sincos(place[1] * math.Pi / 180)
		east, north = east+sin, north+cos
	}
	low, high := extent(all)
	meridian, narrowing := math.Atan2(east, north)*180/math.Pi, math.Cos((low[0]+high[0])/2*math.Pi/180)
	for _, places := range sides {
		for k, place := range places {
			places[k] = planar{math.Remainder(place[1]-meridian, 360) * narrowing, place[0]}
		}
	}
}

func extent(points []planar) (low, high planar) {
	low, high = points[0], points[0]
	for _, point := range points {
		for axis, x := range point {
			low[axis], high[axis] = min(low[axis], x), max(high[axis], x)
		}
	}
	return low, high
}

// fitted scales points into the plot, by one factor unless each axis may be stretched. Halving keeps any range finite.
func fitted(sides [2][]planar, stretch bool) (spots [2][]spot, width, height int) {
	low, high := extent(slices.Concat(sides[:]...))
	across, up := high[0]/2-low[0]/2, high[1]/2-low[1]/2
	spans, room := planar{max(across, up), max(across, up)}, planar{scatterSize, scatterSize}
	if stretch {
		spans, room[1] = planar{across, up}, scatterSize/2
	}
	units := func(half float64, axis int) int { return int(math.Round(half / cmp.Or(spans[axis], 1) * room[axis])) }
	left := scatterMargin + (scatterSize-units(across, 0))/2
	for side, points := range sides {
		for _, point := range points {
			spots[side] = append(spots[side], spot{X: left + units(point[0]/2-low[0]/2, 0),
				Y: scatterMargin + units(high[1]/2-point[1]/2, 1)})
		}
	}
	return spots, scatterSize + 2*scatterMargin, units(up, 1) + 2*scatterMargin
}
