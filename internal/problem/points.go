package problem

// Points places the lines in a space, so that a pair costs the distance between its two points.
type Points struct {
	Metric     Metric
	Dimensions int
	// Coordinates holds each side's points one after another, as the user gave them.
	Coordinates [2][]float64
}

// Metric says how a distance is measured. The numbers are stored with inputs, so they never change.
type Metric uint8

// The metrics.
const (
	Euclidean        Metric = 0
	SquaredEuclidean Metric = 1
	Manhattan        Metric = 2
	Haversine        Metric = 3 // km between [latitude, longitude] in degrees
	Mahalanobis      Metric = 4 // under the covariance pooled within the two sides
)

// MetricNames lists the metrics as users write them, indexed by Metric.
var MetricNames = []string{"euclidean", "squared_euclidean", "manhattan", "haversine", "mahalanobis"}

func (m Metric) String() string { return MetricNames[m] }
