package space

import "math"

// leastNewVariance is the share of a coordinate's variance that the earlier ones must leave unexplained.
// With less, rounding in the covariance would decide the distances.
const leastNewVariance = 1e-11

// Whiten returns two clouds whose Euclidean distances are the given clouds' Mahalanobis distances, under the
// covariance pooled within them. If that is singular, it returns the first axis that adds nothing to those
// before it, and otherwise -1. Neither cloud may be empty. It takes time in points × dimensions².
func Whiten(clouds [2]Cloud) (white [2]Cloud, dependent int) {
	factor := scatter(clouds)
	if dependent = cholesky(factor); dependent >= 0 {
		return white, dependent
	}
	origin, scale := clouds[0].Point(0), math.Sqrt(float64(clouds[0].Len()+clouds[1].Len()-2))
	for side, cloud := range clouds {
		white[side] = Cloud{Root, cloud.Dimensions, make([]float64, len(cloud.Coordinates))}
		for index := range cloud.Len() {
			point := white[side].Point(index)
			for axis, x := range cloud.Point(index) {
				point[axis] = (float64((x-origin[axis])*scale) - dot(factor[axis][:axis], point)) / factor[axis][axis]
			}
		}
	}
	return white, -1
}

// scatter returns the lower triangle of the sums of products about each cloud's own mean. It measures from
// a cloud's first point, so that a distant origin costs no digits and a constant coordinate gives exactly 0.
func scatter(clouds [2]Cloud) [][]float64 {
	dimensions := clouds[0].Dimensions
	sums, centred := make([][]float64, dimensions), make([]float64, dimensions)
	for axis := range sums {
		sums[axis] = make([]float64, axis+1)
	}
	for _, cloud := range clouds {
		origin, mean := cloud.Point(0), make([]float64, dimensions)
		for k, x := range cloud.Coordinates {
			mean[k%dimensions] += (x - origin[k%dimensions]) / float64(cloud.Len())
		}
		for index := range cloud.Len() {
			for axis, x := range cloud.Point(index) {
				centred[axis] = x - origin[axis] - mean[axis]
				for other := range sums[axis] {
					sums[axis][other] += float64(centred[axis] * centred[other])
				}
			}
		}
	}
	return sums
}

// cholesky replaces a lower triangle with its Cholesky factor. It returns the axis at which that fails, or -1.
func cholesky(lower [][]float64) int {
	for axis, row := range lower {
		for other := range axis {
			row[other] = (row[other] - dot(lower[other][:other], row)) / lower[other][other]
		}
		unexplained := row[axis] - dot(row[:axis], row)
		if unexplained <= leastNewVariance*row[axis] {
			return axis
		}
		row[axis] = math.Sqrt(unexplained)
	}
	return -1
}

func dot(a, b []float64) (sum float64) {
	for k, x := range a {
		sum += float64(x * b[k])
	}
	return sum
}
