package report

import (
	"encoding/json"
	"strings"
	"testing"

	"assignq/internal/model"
	"assignq/internal/problem"
)

func TestGeoJSONDrawsALineForEachPair(t *testing.T) {
	places := &model.Result{
		ID: "pacific", Rows: 3, Columns: 2, Names: problem.Names{RowNames: []string{`"Ana"`, "Bo", "Cy"}},
		Points:   &problem.Points{Metric: problem.Haversine, Dimensions: 2, Coordinates: [2][]float64{{1, 2, 10, 179, 5, 350}, {3, 4, 14, -177}}},
		Solution: problem.Solution{Value: problem.Some(9.0), Pairs: []problem.Pair{{Row: 0, Column: 0, Cost: 7}, {Row: 1, Column: 1, Cost: 9}}},
	}
	matrix := &model.Result{ID: "grid", Rows: 1, Columns: 1, Solution: problem.Solution{Value: problem.Some(2.0), Pairs: []problem.Pair{{Cost: 2}}}}
	for want, results := range map[string][]*model.Result{
		"": nil,
		`
{"type":"Feature","geometry":{"type":"LineString","coordinates":[[2,1],[4,3]]},"properties":{"id":"pacific","status":"optimal","value":9,"row":0,"row_name":"\"Ana\"","column":0,"column_name":"C1","cost":7,"note":""}},
{"type":"Feature","geometry":{"type":"MultiLineString","coordinates":[[[179,10],[180,11]],[[-180,11],[-177,14]]]},"properties":{"id":"pacific","status":"optimal","value":9,"row":1,"row_name":"Bo","column":1,"column_name":"C2","cost":9,"note":""}},
{"type":"Feature","geometry":{"type":"Point","coordinates":[-10,5]},"properties":{"id":"pacific","status":"optimal","value":9,"row":2,"row_name":"Cy","column":null,"column_name":null,"cost":null,"note":"left out"}},
{"type":"Feature","geometry":null,"properties":{"id":"grid","status":"optimal","value":2,"row":0,"row_name":"R1","column":0,"column_name":"C1","cost":2,"note":"` + noPlaces + `"}},
{"type":"Feature","geometry":null,"properties":{"id":"bad","status":"invalid","value":null,"row":null,"row_name":null,"column":null,"column_name":null,"cost":null,"note":"ragged"}}`: {
			places, matrix, {ID: "bad", Status: model.Invalid, Error: "ragged"},
		},
	} {
		var out strings.Builder
		writer, _ := geoJSONFormat.Results(&out)
		for _, result := range results {
			if err := writer.Write(result); err != nil {
				t.Fatal(err)
			}
		}
		if err := writer.Close(); err != nil {
			t.Fatal(err)
		}
		if got := out.String(); got != `{"type":"FeatureCollection","features":[`+want+"\n]}\n" || !json.Valid([]byte(got)) {
			t.Errorf("got\n%s", got)
		}
	}
}
