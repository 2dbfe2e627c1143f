package format

import (
	"fmt"
	"strings"
	"testing"

	"assignq/internal/model"
)

const geoJSON = `{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"name":"Quay","lat":0},"geometry":{"type":"Point","coordinates":[13.5,52.25,30]}}]}`

func pointSketch(j *model.Job) string {
	if j.Error != "" {
		return j.Error
	}
	return fmt.Sprint(j.Points.Metric, j.RowNames, j.Points.Coordinates[0], j.ColumnNames, j.Points.Coordinates[1], j.Warnings)
}

func TestTablesOfPoints(t *testing.T) {
	const couriers = "courier,lat,lon,age\nAna,52.5,13.25,31\n"
	for _, c := range []struct{ settings, rows, columns, want string }{
		{"", couriers, "Order;Street;Longitude;Latitude\n1001;Mill Lane;13,125;52,375\n1002;Mill Lane;13;52\n", "haversine [Ana] [52.5 13.25] [1001 1002] [52.375 13.125 52 13] []"},
		{"", couriers, geoJSON, "haversine [Ana] [52.5 13.25] [Quay] [52.25 13.5] []"},
		{"", couriers, "name,x,y\nQuay,13.5,52.25\n", "haversine [Ana] [52.5 13.25] [Quay] [52.25 13.5] []"},
		{"metric=manhattan ignore=age", couriers, geoJSON, "manhattan [Ana] [52.5 13.25] [Quay] [52.25 13.5] []"},
		{"", "id,age,pay\n7,18,570\n", "Pay,id,Age\n520,9,52\n", "euclidean [7] [18 570] [9] [52 520] []"},
		{"", "patient,x\n17,1\n4,2\n", "control,x\n5,3\n", "euclidean [17 4] [1 2] [5] [3] []"},
		{"", "x,y\n1,5\n2,6\n3,7\n", "y,x\n8,9\n", "euclidean [] [1 5 2 6 3 7] [] [9 8] []"},
		{"", ",0,1\n0,1.5,2\n1,3,4\n", "5.5 6\n", "euclidean [0 1] [1.5 2 3 4] [] [5.5 6]"},
		{"fields=b", "id,a,b\nT,1,2\n", "id,b,c\nC,3,4\n", "euclidean [T] [2] [C] [3] []"},
		{"", npy("<f8", true, "2, 2", []float64{1, 3, 2, 4}), "[[5,6]]", "euclidean [] [1 2 3 4] [] [5 6] []"},
		{"", workbook(t, nil), "pack,weld,paint\n1,2,3\n", "euclidean [Ana Bo Cy] [4 1 3 2 0 5 3 2 2] [] [2 3 1] []"},
		{"", "x1,y1\n1,2\n", "x2,y2\n3,4\n", "paired in order"},
		{"", "id,a,b\nT,1,2\n", "id,a,c\nC,3,4\n", `the coordinates differ: rows.csv has "a", "b"`},
		{"", "[[1,2]]", "[[1,2,3]]", "have 2 coordinates, but those of columns.csv have 3"},
		{"", "id,a,b\nT,1,2\nU,,3\n", "a,b\n3,4\n", "rows.csv, line 3, column 2: a blank is not a coordinate"},
		{"", "id,a,b\nT,1,2\nU,soon,3\nV,later,4\n", "id,a,b\nC,3,4\nD,1,1\n", "rows.csv"},
		{"", "[[1,null]]", "[[1,2]]", "not a finite number"},
		{"", couriers, "lat,lon\n139.7,35.7\n", "latitude"},
		{"", couriers, strings.Replace(geoJSON, "[13.5,52.25,30]", "[[1,2],[3,4]]", 1), "features[0] is not a Point"},
		{"", couriers, "", "columns.csv: the file is empty"},
	} {
		jobs := readAll(t, options(t, c.settings), withRoleOf(RowPoints, "rows.csv", c.rows), withRoleOf(ColumnPoints, "columns.csv", c.columns))
		if got := pointSketch(&jobs[0]); len(jobs) != 1 || !strings.Contains(got, c.want) {
			t.Errorf("%.80q and %.80q:\n got %s\nwant %s", c.rows, c.columns, got, c.want)
		}
	}
}

func TestPointsInJSON(t *testing.T) {
	limits := Limits{MaxPoints: 2, MaxDimensions: 2}
	for fields, want := range map[string]string{
		`"column_points":[[1,2]],"metric":"Manhattan","row_points":[[3,4],[5,6]]`: "manhattan [] [3 4 5 6] [] [1 2]",
		`"row_points":[[1,2]],"column_points":[[1]]`:                              "column_points[0] has 1 coordinate, but row_points[0] has 2",
		`"row_points":[[1,null]],"column_points":[[1,2]]`:                         "row_points[0][1] must be a finite number",
		`"row_points":[[1]]`: "give both",
		`"row_points":[[1]],"column_points":[[1]],"costs":[[1]]`: "take the place of costs",
		`"costs":[[1]],"metric":"manhattan"`:                     "measures between points",
		`"row_points":[[1],[2],[3]],"column_points":[[1]]`:       "--max-points",
		`"row_points":[[1,2,3]],"column_points":[[1,2,3]]`:       "--max-dimensions",
	} {
		if got := pointSketch(ReadProblem([]byte("{"+fields+"}"), "", "", Options{Limits: limits})); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", fields, got, want)
		}
	}
}
