package format

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"assignq/internal/phrase"
)

// withColumn is the plan for four people, with one more column at the right.
func withColumn(title string, cells ...any) string {
	return fmt.Sprintf("person,weld,paint,pack,ship,"+title+"\nAna,41,12,33,25,%v\nBo,22,30,51,17,%v\nCy,35,28,24,46,%v\nDi,19,44,37,31,%v\n", cells...)
}

func TestLinesThatMayNotBeCosts(t *testing.T) {
	for content, told := range map[string]string{
		withColumn("Hourly rate", 25, 31, 18, 40):                     `the column "Hourly rate" was read as costs & --ignore 'Hourly rate'`,
		withColumn("Age", 25, 31, 58, 40):                             `"Age" & its name`,
		withColumn("Employee no", 25, 31, 18, 40):                     `"Employee no"`,
		withColumn("Capacity (units)", 1, 1, 1, 1):                    `"Capacity (units)"`,
		withColumn("Years of experience", 25, 31, 18, 40):             `"Years of experience"`,
		withColumn("Level", 2, 1, 3, 2):                               `"Level" & smaller`,
		withColumn("Pensja", 52000, 48000, 61000, 39500):              `"Pensja" & far larger`,
		withColumn("Lp", 101, 102, 103, 104):                          `"Lp" & counts up`,
		withColumn("Stawka", "$25", "$31", "$18", "$40"):              `"Stawka" & unit`,
		withColumn("Stawka", 25.5, 31.25, 18.75, 40.1):                `"Stawka" & fractions & square without`,
		"person,Age,a,b\nAna,31,4,1\nBo,45,2,7\n":                     `the column "Age"`,
		",a,b,c\nAna,4,1,3\nBo,2,7,5\nCy,3,2,9\nPlatz,900,700,1200\n": `the row "Platz"`,

		withColumn("sand", 25, 31, 18, 40):     "",
		withColumn("sand", 250, 310, 180, 400): "",
		withColumn("Phone", 25, 31, 18, 40):    "",
		withColumn("Write code", 5, 31, 18, 4): "",
		withColumn("Dummy", 0, 0, 0, 0):        "",
		withColumn("none", 1e6, 1e6, 1e6, 1e6): "",
		",Rate 1,Rate 2\nAna,4,1\nBo,2,7\n":    "",
		",Supply,Demand\nAna,4,1\nBo,2,7\n":    "",
	} {
		jobs := readAll(t, Options{}, source("f", content))
		example{content: content, want: sketch(jobs[0]), told: told}.compare(t, jobs)
		if jobs[0].Error != "" || len(jobs[0].Warnings) > 1 {
			t.Errorf("%q: %s %q", content, jobs[0].Error, jobs[0].Warnings)
		}
		if kept := readAll(t, Options{Totals: "keep"}, source("f", content))[0]; kept.Warnings != nil {
			t.Errorf("%q, kept: %q", content, kept.Warnings)
		}
	}
}

func TestOrdinaryGridsHaveNoStrayLines(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	people := strings.Fields("Ana Bo Cy Di Ed Flo Gus Hal Ivy Jo Kit Lee")
	tasks := strings.Fields("weld paint pack ship sand drill cut glue test wrap load sort")
	for trial := range 6000 {
		rows, columns := 2+random.IntN(10), 2+random.IntN(10)
		sizes, ranks := random.Perm(20), []int(nil)
		cost := []func(column int) float64{
			func(int) float64 { return float64(1 + random.IntN(9)) },
			func(int) float64 { return float64(random.IntN(1000)) },
			func(int) float64 { return float64(random.IntN(40)) / 2 },
			func(int) float64 { return float64(random.IntN(10000)) / 100 },
			func(int) float64 { return math.Round(10 * math.Exp(1.5*random.NormFloat64())) },
			func(column int) float64 { return float64((1 + sizes[column]) * (8 + random.IntN(8))) },
			func(column int) float64 { return float64(1 + ranks[column]) },
			func(int) float64 { return []float64{3, 5, 8, 13, 99999}[random.IntN(5)] + float64(random.IntN(2)) },
		}[trial%8]
		text := "," + strings.Join(tasks[:columns], ",")
		for _, person := range people[:rows] {
			text, ranks = text+"\n"+person, random.Perm(columns)
			for column := range columns {
				text += "," + phrase.Cost(cost(column), false)
			}
		}
		if j := readAll(t, Options{}, source("f", text))[0]; slices.ContainsFunc(j.Warnings, func(w string) bool { return strings.Contains(w, "--ignore") }) {
			t.Errorf("%s\n%q", text, j.Warnings)
		}
	}
}

var ignoreExamples = []example{
	{"a column and a row", "ignore=AGE,di", "person,weld,Age,paint,pack\nAna,4,31,1,3\nDi,1\nBo,2,45,0,5\nCy,3,old,2,2\n", plan, ""},
	{"a column in another unit", "ignore=Shift", ",a,Shift\nAna,4,8:00:00\nBo,2,7:30:00\n", "Ana,Bo|a|4/2", ""},
	{"a column before the names", "ignore=Age", "Age,person,a\n31,Ana,4\n25,Bo,2\n", "Ana,Bo|a|4/2", ""},
	{"a column of text", "ignore=team", "person,team,a\nAna,red,4\nBo,blue,2\n", "Ana,Bo|a|4/2", ""},
	{"an empty column", "ignore=b", ",a,b\nAna,4,\nBo,2,\n", "Ana,Bo|a|4/2", ""},
	{"under a short header", "ignore=b", "a\tb\nAna\t4\t1\nBo\t2\t7\n", "Ana,Bo|a|4/2", ""},
	{"numeric labels", "ignore=1", ",0,1\n0,4,1\n1,2,7\n", "0|0|4", ""},
	{"lines without names", "ignore=C2,R1", "4,1,3\n2,0,5\n3,2,2\n", "R2,R3|C1,C3|2 5/3 2", ""},
	{"a name with a comma", `ignore=Lee\,Al`, ",a\n\"Lee,Al\",4\nBo,2\n", "Bo|a|2", ""},
	{"beside a total", "ignore=Age", ",a,b,Total,Age\nAna,4,1,5,31\nBo,2,7,9,45\n", "Ana,Bo|a,b|4 1/2 7", "is a total"},
	{"a slip", "ignore=wled", planHeader + planBody, plan, `no row or column is named "wled"`},
	{"everything", "ignore=a", ",a\nAna,4\n", "invalid", "--ignore leaves no costs"},
	{"the only row with costs", "ignore=Ana", "Ana 0\nBo", "invalid", "--ignore leaves no costs"},
	{"the only wide row", "ignore=Ana", "Ana,4,1,9\nBo,2,7\nCy,3,5\n", "Bo,Cy||2 7/3 5", ""},
	{"entries", "ignore=Cy,pack", "row,column,cost\n" + entriesText + "Cy,weld,1\nBo,pack,1\n", longSketch, ""},
	{"a column of the long form", "ignore=Age", "Kto,Co,Ile,Age\nAna,weld,4,31\nAna,paint,1,31\nBo,weld,2,45\n", longSketch, ""},
	{"JSON", "ignore=R1", goodLine, "7", "--ignore applies only to tables"},
}

func TestIgnore(t *testing.T) { runExamples(t, "plan.txt", ignoreExamples) }
