package space

import "math"

// EarthRadius is the Earth's mean radius in km.
const EarthRadius = 6371.0088

// OnSphere turns [latitude, longitude] in degrees into points on the unit sphere, where neither the date
// line nor a pole is special.
func OnSphere(places []float64) Cloud {
	cloud := Cloud{Arc, 3, make([]float64, 0, len(places)/2*3)}
	for k := 0; k < len(places); k += 2 {
		north, fromAxis := sinCos(places[k])
		sin, cos := sinCos(places[k+1])
		cloud.Coordinates = append(cloud.Coordinates, fromAxis*cos, fromAxis*sin, north)
	}
	return cloud
}

// sinCos takes degrees, which reduce to within 45 without rounding, and then sums Taylor's series.
func sinCos(degrees float64) (sin, cos float64) {
	quarters := math.Floor(degrees/90 + 0.5)
	x := float64((degrees - float64(90*quarters)) * (math.Pi / 180))
	sin, cos = 1, 1
	for n := 18.0; n > 0; n -= 2 {
		sin = 1 - x*x*sin/(n*(n+1))
		cos = 1 - x*x*cos/(n*(n-1))
	}
	sin *= x
	for range int(quarters) & 3 {
		sin, cos = cos, -sin
	}
	return sin, cos
}

func antipode(point []float64) [3]float64 { return [3]float64{-point[0], -point[1], -point[2]} }

// arcSeries has the coefficients, highest first, of atan(t)/t as a polynomial in t². It is Taylor's series
// economised by Chebyshev polynomials, and is within 1e-17 for t up to tan(π/8).
var arcSeries = [12]float64{
	-0.019200190093082433, 0.039251789809503355, -0.05086189029096897, 0.058582992548110675,
	-0.06664529928267222, 0.07692184597340589, -0.09090904643318888, 0.11111111016993042,
	-0.14285714284690054, 0.19999999999995643, -0.3333333333333333, 1,
}

// arc is the km to a point, given the squared chords to it and to its antipode. One chord alone would lose
// half its digits at one end of the range. Halving the angle twice more leaves the tangent of its eighth.
func arc(chord2, oppositeChord2 float64) float64 {
	w := 2 + math.Sqrt(oppositeChord2)
	root := math.Sqrt(w)
	t := math.Sqrt(chord2) / (w + (root + root))
	t2, sum := t*t, 0.0
	for _, coefficient := range &arcSeries {
		sum = float64(sum*t2) + coefficient
	}
	return float64(sum * t * (8 * EarthRadius))
}
