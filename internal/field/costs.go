package field

import (
	"math"
	"slices"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

// metric is the kind of the points' metric. It is stored for every job that has points, with their dimensions.
type metric struct{}

func (k metric) Read(s *Stated, name string, in Reader) error { return k.take(s, name, in.Label(name)) }

func (k metric) Parse(s *Stated, name string, _ phrase.Message, text string) error {
	if text == "" {
		return nil
	}
	return k.take(s, name, []byte(text))
}

func (k metric) take(s *Stated, name string, text []byte) error {
	index, err := findWord(name, text, k.choices())
	if err == nil {
		s.Metric = new(problem.Metric(index))
	}
	return err
}

func (metric) choices() []string       { return problem.MetricNames }
func (metric) Given(j *model.Job) bool { return j.Points != nil }

func (metric) AppendJSON(dst []byte, j *model.Job) []byte {
	return phrase.AppendJSONString(dst, j.Points.Metric.String())
}

func (metric) Encode(e Encoder, j *model.Job) {
	e.Count(int(j.Points.Metric))
	e.Count(j.Points.Dimensions)
}

func (k metric) Decode(d Decoder, j *model.Job) {
	j.Points = &problem.Points{Metric: problem.Metric(d.Below(len(k.choices()))), Dimensions: d.Below(math.MaxInt32)}
}

// StrayMetric reports whether a metric was stated for a job that has no points to measure.
func (s *Stated) StrayMetric(j *model.Job) bool { return s.Metric != nil && j.Points == nil }

// setMetric makes new points, since points are never changed once they have been used.
func (s *Stated) setMetric(j *model.Job) {
	if old := j.Points; s.Metric != nil && old != nil {
		j.Points = &problem.Points{Metric: *s.Metric, Dimensions: old.Dimensions, Coordinates: old.Coordinates}
	}
}

// AppendCosts appends a job's matrix, or its points, to an open JSON object, after a comma.
func AppendCosts(dst []byte, j *model.Job) []byte {
	if j.Points == nil {
		return appendMatrix(dst, &j.Matrix)
	}
	dst = metric{}.AppendJSON(appendKey(dst, "metric"), j)
	for _, side := range problem.Sides {
		dst = append(appendKey(dst, side.Noun()+"_points"), '[')
		for point := range slices.Chunk(j.Points.Coordinates[side], max(j.Points.Dimensions, 1)) {
			dst = append(appendList(dst, point, phrase.AppendNumber), ',')
		}
		dst = closeList(dst)
	}
	return dst
}

func appendMatrix(dst []byte, m *problem.Matrix) []byte {
	if m.Sparse() || m.Rows == 0 && m.Columns > 0 {
		dst = appendInt(append(dst, `,"rows":`...), m.Rows)
		dst = appendInt(append(dst, `,"columns":`...), m.Columns)
	}
	if !m.Sparse() {
		dst = append(dst, `,"costs":[`...)
		for row := range m.Rows {
			dst = append(appendList(dst, m.Cells[row*m.Columns:][:m.Columns], phrase.AppendNumber), ',')
		}
		return closeList(dst)
	}
	dst = append(dst, `,"entries":[`...)
	for row := range m.Rows {
		for k := m.RowStart[row]; k < m.RowStart[row+1]; k++ {
			dst = appendInt(append(dst, '['), row)
			dst = appendInt(append(dst, ','), m.ColumnIndex[k])
			dst = append(phrase.AppendNumber(append(dst, ','), m.Cells[k]), "],"...)
		}
	}
	return closeList(dst)
}
