package problem

import (
	"math"

	"assignq/internal/problem/space"
)

// The limits on points.
const (
	// MaxPoints is the most points on a side.
	MaxPoints = 10_000_000
	// MaxDimensions is the most coordinates of a point.
	MaxDimensions = 4096
	// MaxMahalanobisDimensions is lower, since the work for each point grows with its square.
	MaxMahalanobisDimensions = 256
)

// The greatest distance must lie between these, so that no square underflows and no total or price overflows.
const leastSpan, greatestSpan = 1e-100, 1e100

var pointFields = [2]string{"row_points", "column_points"}

func (c computed) validate() error {
	p, points := c.p, c.p.Points
	switch {
	case len(p.Cells) > 0 || p.Sparse():
		return invalid("row_points and column_points take the place of costs, so give one or the other")
	case int(points.Metric) >= len(MetricNames):
		return invalid("there is no metric number %d", points.Metric)
	case points.Dimensions < 1 && p.Rows+p.Columns > 0:
		return invalid("a point needs at least one coordinate")
	case points.Dimensions > MaxDimensions:
		return invalid("the points have %d coordinates each, and the limit is %d", points.Dimensions, MaxDimensions)
	case points.Metric == Mahalanobis && points.Dimensions > MaxMahalanobisDimensions:
		return invalid("the points have %d coordinates each, and the limit for mahalanobis is %d",
			points.Dimensions, MaxMahalanobisDimensions)
	case points.Metric == Haversine && points.Dimensions != 2 && p.Rows+p.Columns > 0:
		return invalid("haversine takes [latitude, longitude], but the points have %s each",
			several(points.Dimensions, "coordinate"))
	}
	for _, side := range Sides {
		if err := p.validateCoordinates(side); err != nil {
			return err
		}
	}
	points.once.Do(points.prepare)
	return points.unfit
}

func (p *Problem) validateCoordinates(side Side) error {
	field, coordinates, dimensions := pointFields[side], p.Points.Coordinates[side], p.Points.Dimensions
	if lines := p.Lines(side); lines > MaxPoints {
		return invalid("%s has %d points, and the limit is %d", field, lines, MaxPoints)
	} else if len(coordinates) != lines*dimensions {
		return invalid("%s has %s, which is not %d for each of %s",
			field, several(len(coordinates), "coordinate"), dimensions, several(lines, "point"))
	}
	for k, x := range coordinates {
		switch {
		case !finite(x):
			return invalid("%s: coordinate %d of %s is not a finite number",
				field, k%dimensions+1, p.Label(side, int32(k/dimensions)))
		case p.Points.Metric != Haversine:
		case k%2 == 0 && math.Abs(x) > 90:
			return invalid("%s: %s has the latitude %v, which is past a pole; "+
				"haversine takes [latitude, longitude] in degrees", field, p.Label(side, int32(k/2)), x)
		case math.Abs(x) > 360:
			return invalid("%s: %s has the longitude %v, which is not from -360 to 360 degrees",
				field, p.Label(side, int32(k/2)), x)
		}
	}
	return nil
}

// embed moves the points to where their metric is one of the plain forms, or says why it cannot measure them.
func (p *Points) embed() (clouds [2]space.Cloud, err error) {
	if p.Metric == Haversine {
		return [2]space.Cloud{space.OnSphere(p.Coordinates[RowSide]), space.OnSphere(p.Coordinates[ColumnSide])}, nil
	}
	forms := [...]space.Form{
		Euclidean: space.Root, SquaredEuclidean: space.Square, Manhattan: space.Absolute, Mahalanobis: space.Root,
	}
	for side, coordinates := range p.Coordinates {
		clouds[side] = space.Cloud{Form: forms[p.Metric], Dimensions: max(p.Dimensions, 1), Coordinates: coordinates}
	}
	if clouds[RowSide].Len() == 0 || clouds[ColumnSide].Len() == 0 {
		return clouds, nil
	}
	if err := measurable(clouds); err != nil || p.Metric != Mahalanobis {
		return clouds, err
	}
	if count := clouds[RowSide].Len() + clouds[ColumnSide].Len(); count < p.Dimensions+2 {
		return clouds, invalid("mahalanobis needs at least %d points for %s: with %d, the covariance is singular",
			p.Dimensions+2, several(p.Dimensions, "coordinate"), count)
	}
	white, dependent := space.Whiten(clouds)
	if dependent >= 0 {
		return clouds, invalid("mahalanobis cannot use these points, as their covariance is singular: within each side, "+
			"coordinate %d is constant or follows from those before it. Leave it out", dependent+1)
	}
	return white, measurable(white)
}

func measurable(clouds [2]space.Cloud) error {
	switch span, apart := space.Span(clouds); {
	case span > greatestSpan || math.IsNaN(span):
		return invalid("the points are too far apart: distances could pass %v. Use a larger unit", greatestSpan)
	case span < leastSpan && apart:
		return invalid("the points are too close together: every distance is under %v. Use a smaller unit", leastSpan)
	}
	return nil
}
