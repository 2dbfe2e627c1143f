package report

import (
	"bufio"
	"errors"
	"math"
	"strings"

	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
)

var geoJSONFormat = &Format{
	Name: "geojson", MediaType: "application/geo+json", Extension: ".geojson", NeedsPoints: true,
	results: newGeoJSONWriter,
	rows: func(*bufio.Writer, []string) (RowWriter, error) {
		return nil, errors.New("geojson draws the pairs of results, and cannot hold a table: use csv or jsonl")
	},
}

const noPlaces = "not drawn, since only points under the metric haversine are places on a map"

// geoJSONWriter writes one FeatureCollection (RFC 7946): a line for each pair, a point for each row left out,
// and for a job with neither, a feature without geometry. Every feature has the same properties, as a table would.
type geoJSONWriter struct {
	out          *bufio.Writer
	job, feature []byte
	anyWritten   bool
}

func newGeoJSONWriter(out *bufio.Writer) ResultWriter {
	_, _ = out.WriteString(`{"type":"FeatureCollection","features":[`) // Flush reports any error.
	return &geoJSONWriter{out: out}
}

func (w *geoJSONWriter) Write(r *model.Result) (err error) {
	w.job = phrase.AppendJSONString(append(w.job[:0], `,"properties":{"id":`...), r.ID)
	w.job = phrase.AppendJSONString(append(w.job, `,"status":`...), r.Status.String())
	w.job = appendOptional(append(w.job, `,"value":`...), r.Value)

	note := remarks(r)
	if r.Status.Assigned() && !hasPlaces(r) {
		note = strings.TrimSuffix(noPlaces+"; "+note, "; ")
	}
	eachLine(r, note, func(pair problem.Pair, note string) { err = w.writeFeature(r, pair, note) })
	return err
}

func (w *geoJSONWriter) writeFeature(r *model.Result, pair problem.Pair, note string) error {
	dst := w.feature[:0]
	if w.anyWritten {
		dst = append(dst, ',')
	}
	dst = appendGeometry(append(dst, "\n"+`{"type":"Feature","geometry":`...), r, pair.Cell())
	dst = append(dst, w.job...)
	for _, side := range problem.Sides {
		index, name := `,"`+side.Noun()+`":`, `,"`+side.Noun()+`_name":`
		if line := pair.Cell().Line(side); line == problem.Nowhere {
			dst = append(dst, index+"null"+name+"null"...)
		} else {
			dst = phrase.AppendJSONString(append(appendInt(append(dst, index...), line), name...), r.Label(side, line))
		}
	}
	dst = appendOptional(append(dst, `,"cost":`...),
		problem.Optional[float64]{Number: pair.Cost, Valid: pair.Column != problem.Nowhere})
	w.feature, w.anyWritten = append(phrase.AppendJSONString(append(dst, `,"note":`...), note), "}}"...), true
	_, err := w.out.Write(w.feature)
	return err
}

func (w *geoJSONWriter) Close() error {
	_, err := w.out.WriteString("\n]}\n")
	return err
}

func hasPlaces(r *model.Result) bool { return r.Points != nil && r.Points.Metric == problem.Haversine }

// position is a longitude from -180 to 180, and a latitude.
type position struct{ east, north float64 }

func positionOf(r *model.Result, side problem.Side, line int32) position {
	place := r.Points.Coordinates[side][2*line:]
	return position{math.Remainder(place[1], 360), place[0]}
}

func appendGeometry(dst []byte, r *model.Result, cell problem.Cell) []byte {
	if !hasPlaces(r) || cell.Row == problem.Nowhere {
		return append(dst, "null"...)
	}
	from := positionOf(r, problem.RowSide, cell.Row)
	if cell.Column == problem.Nowhere {
		return append(appendPosition(append(dst, `{"type":"Point","coordinates":`...), from), '}')
	}
	to := positionOf(r, problem.ColumnSide, cell.Column)
	if math.Abs(to.east-from.east) <= 180 {
		return append(appendLine(append(dst, `{"type":"LineString","coordinates":`...), []position{from, to}), '}')
	}
	// The short way crosses the date line, where a line must be cut, or maps draw it round the world.
	edge, crossing := math.Copysign(180, from.east), from.north
	if before := math.Abs(edge - from.east); before > 0 {
		crossing += (to.north - from.north) * before / (before + math.Abs(edge+to.east))
	}
	halves := [][]position{{from, {edge, crossing}}, {{-edge, crossing}, to}}
	return append(appendList(append(dst, `{"type":"MultiLineString","coordinates":`...), halves, appendLine), '}')
}

func appendLine(dst []byte, line []position) []byte { return appendList(dst, line, appendPosition) }

func appendPosition(dst []byte, p position) []byte {
	return appendList(dst, []float64{p.east, p.north}, phrase.AppendNumber)
}
