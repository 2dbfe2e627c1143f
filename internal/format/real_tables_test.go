package format

import (
	"context"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	trips = "state,city,lat,lng,depot,km,minutes,seats,cost,colour\n" +
		"N,Avon,50.5,4.2,X,66,70,4,6.5,red\nN,Avon,50.5,4.2,Y,24,30,4,2.5,red\nN,Brill,51.5,5.2,X,98,99,4,9.5,red\nN,Brill,51.5,5.2,Y,22,25,4,2,blue\n"
	ratings = "Timestamp,Email,Name,Mon 9:00-10:50 AM,Tue 1:00-2:50 PM\n" +
		"2025/03/01 1:34:07 PM CET,a@example.org,Ana Lund,Yes,If need be\n2025/03/02 1:38:07 PM CET,b@example.org,Bo Ek,No,Yes\n2025/03/03 3:25:07 PM CET,c@example.org,Cy Ek,Yes,Yes\n"
	reviews = "paper,reviewer,score\nP1,Ines,3\nP1,Tom,7\nP2,Ines,1\n"
)

var realTableExamples = []example{
	{"a wide list", "", trips, "invalid", `--fields city,depot,cost & "km", "minutes"`},
	{"a wide list, settled", "fields=city,DEPOT,km", trips, "Avon,Brill|X,Y|66 24/98 22", ""},
	{"fields by number", "fields=5,2,7", trips, "X,Y|Avon,Brill|70 99/30 25", ""},
	{"fields without a header", "fields=2,1,3", entriesText, "weld,paint|Ana,Bo|4 2/1 x", ""},
	{"fields under a title", "fields=b,a,c", "Week 7\n\na,b,c\n" + entriesText, "weld,paint|Ana,Bo|4 2/1 x", ""},
	{"fields after R's numbers", "fields=a,b,c", "a b c\n1 Ana weld 4\n2 Bo weld 2\n", "Ana,Bo|weld|4/2", ""},
	{"a field for the problem", "fields=a,b,c,d", "a,b,c,d\nAna,weld,4,mon\nAna,weld,5,tue\n", "Ana|weld|4 & Ana|weld|5", ""},
	{"an unknown field", "fields=city,hub,km", trips, "invalid", `no column is titled "hub" & "depot"`},
	{"one field for a table", "fields=km", trips, "invalid", "ROW,COLUMN,COST"},
	{"a comma in a field's row", "fields=a,b,c", "a,b,c,d\nAna,weld,4,x\nBo,weld,1,200,x\n", "invalid", "line 3: the row has 5 cells"},
	{"two costs", "", "worker,task,km,minutes\nAna,weld,9,4\nAna,paint,8,1\nBo,weld,7,2\n", longSketch, `"km", was left out & --fields worker,task,km`},
	{"turned", "", reviews, "Ines,Tom|P1,P2|3 1/7 x", ""},
	{"turned, where it matters", "column_max=2", reviews, "Ines,Tom|P1,P2|3 1/7 x", `the rows are "reviewer" & --fields paper,reviewer,score`},
	{"not turned", "column_max=2 fields=paper,reviewer,score", reviews, "P1,P2|Ines,Tom|3 7/1 x", ""},

	{"ratings", "", ratings, "invalid", `--score 'If need be=1' & --score Yes=2 & --score No=3`},
	{"some ratings", "score=yes=1 score=No=never", ratings, "invalid", `--score 'If need be=3'`},
	{"ratings, settled", "score=yes=1 score=No=never", strings.Replace(ratings, "If need be", "5", 1), "Ana Lund,Bo Ek,Cy Ek|Mon 9:00-10:50 AM,Tue 1:00-2:50 PM|1 5/x 1/1 1", ""},
	{"ratings in a list", "", "who,what,bid\nAna,weld,yes\nAna,paint,no\nBo,weld,yes\n", "invalid", "--score yes=1 --score no=2"},
	{"ratings in a list, settled", "score=yes=4 score=no=never", "who,what,bid\nAna,weld,yes\nAna,paint,no\nBo,weld,yes\n", "Ana,Bo|weld,paint|4 x/4 x", ""},
	{"a score for a number and a mark", "score=0=never score=x=0", ",a,b\nAna,0,x\nBo,2,3\n", "Ana,Bo|a,b|x 0/2 3", ""},
	{"a timestamp in seconds", "", "Name,Timestamp,a,b\nAna,1700000001,4,1\nBo,1700000002,2,0\n", "Ana,Bo|a,b|4 1/2 0", ""},
	{"only addresses for names", "", "Timestamp,Email,a,b\n1/5/2027 8:10,a@x.org,4,1\n1/5/2027 8:11,b@x.org,2,0\n", "a@x.org,b@x.org|a,b|4 1/2 0", ""},
	{"words parted by semicolons", "score=ok=1 score=bad=2", "Name;a;b\nLund, Ana;ok;bad\nEk, Bo;bad;ok\n", "Lund, Ana,Ek, Bo|a,b|1 2/2 1", ""},

	{"a count column", "", "name,slots,a,b\nAna,2,1,3\nBo,1,2,2\nCy,1,4,1\n", "Ana,Bo,Cy|slots,a,b|2 1 3/1 2 2/1 4 1", "--ignore slots"},
	{"a place named Total", "", ",a,b\nQuay,4,1\nTotal (Ring Road),9,7\nZoo,2,3\n", "Quay,Total (Ring Road),Zoo|a,b|4 1/9 7/2 3", ""},
	{"that place above a total", "", ",a,b\nQuay,4,1\nTotal (Ring Road),9,7\nZoo,2,3\nTotal,15,11\n", "Quay,Total (Ring Road),Zoo|a,b|4 1/9 7/2 3", "line 5 & is a total"},
	{"that place in a list", "", "row,column,cost\nTotal (Ring Road),a,4\nZoo,a,2\n", "Total (Ring Road),Zoo|a|4/2", ""},
	{"a subtotal", "", ",a,b\nAna,4,1\nBo,2,3\nTotal (north),6,4\nCy,5,5\n", "invalid", "--totals drop"},
	{"numbered rows", "", "Empresa;Auditor 1;Auditor 2\n1;170;130\n2;96;75\n3;111;230\n4;177;51\n", "1,2,3,4|Auditor 1,Auditor 2|170 130/96 75/111 230/177 51", "read as row names"},
	{"pandas over fractions", "", "0,1,2\n0.5,3.5,8.5\n3.1,0.0,5.2\n9.7,4.3,0.0\n", "|0,1,2|0.5 3.5 8.5/3.1 0 5.2/9.7 4.3 0", ""},
	{"places alone", "", "courier,lat,lon\nAna,52.5,13.5\nBo,52.4,13.2\n", "invalid", "--row-points & --column-points"},
	{"places as costs", "layout=grid", "courier,lat,lon\nAna,52.5,13.5\nBo,52.4,13.2\n", "Ana,Bo|lat,lon|52.5 13.5/52.4 13.2", ""},
}

func TestRealTables(t *testing.T) { runExamples(t, "plan.csv", realTableExamples) }

const routes = `{"code":"Ok","durations":[[0,7],[8,null]],"sources":[{"location":[13.4,52.5]}],"trip":{"km":[[0,2],[3,0]]}}`

var foreignExamples = []example{
	{"a routing engine", "", routes, "invalid", `no "costs" & --fields durations or --fields trip.km`},
	{"its key", "fields=durations", routes, "0 7/8 x", ""},
	{"a key within", "fields=trip.km", routes, "0 2/3 0", ""},
	{"a key that is not there", "fields=minutes", routes, "invalid", `no matrix under "minutes" & --fields durations`},
	{"cells that are objects", "", `{"table":[[{"km":1,"time":4},{"km":2,"time":5}]]}`, "invalid", "--fields table.km or --fields table.time"},
	{"a key through the arrays", "fields=rows.elements.duration.value", `{"rows":[{"elements":[{"duration":{"value":4}},{"duration":{"text":"1 min","value":1}}]}]}`, "4 1", ""},
	{"a cell without the key", "fields=t.s", `{"t":[[{"s":4},{"status":"none"}]]}`, "invalid", `has no "s"`},
	{"a first cell without the key", "fields=t.s", `{"t":[[{"status":"none"},{"s":4}]]}`, "invalid", `has no "s"`},
	{"a field of ours beside the key", "fields=km", `{"km":[[1]],"objective":"max_sum"}`, "1", `"objective" was left out`},
	{"a frame", "", `{"weld":{"Ana":4,"Bo":2},"paint":{"Ana":1,"Bo":null}}`, longSketch, ""},
	{"a frame, where the side matters", "column_max=2", `{"weld":{"Ana":4,"Bo":2},"paint":{"Ana":1,"Bo":null}}`, longSketch, "outer keys were read as the columns"},
	{"a frame without names", "", `{"0":{"0":4,"1":2},"1":{"0":1,"1":null}}`, indexSketch, ""},
	{"a frame with a column of names", "", `{"person":{"0":"Ana","1":"Bo"},"weld":{"0":4,"1":2},"paint":{"0":1,"1":null}}`, longSketch, ""},
	{"a long frame", "", `{"worker":{"0":"Ana","1":"Ana","2":"Bo"},"task":{"0":"weld","1":"paint","2":"weld"},"cost":{"0":4,"1":1,"2":2}}`, longSketch, ""},
	{"records", "", `[{"worker":"Ana","task":"weld","cost":4},{"worker":"Ana","task":"paint","cost":1},{"task":"weld","worker":"Bo","cost":2}]`, longSketch, ""},
	{"records on lines", "fields=a,b,c", `{"a":"Ana","b":"weld","c":4}` + "\n" + `{"a":"Bo","b":"weld","c":2}`, "Ana,Bo|weld|4/2", ""},
	{"a frame cut short", "", `{"weld":{"Ana":4},"paint":{"Ana":`, "invalid", "broken JSON"},
	{"GeoJSON alone", "", geoJSON, "invalid", "--row-points"},
	{"Shift JIS", "", "{\"costs\":[[1]],\"row_names\":[\"\x95\x5c\x8e\xa6\"]}", "invalid", "--encoding"},
	{"Shift JIS before a quote", "", "{\"row_names\":[\"\x95\x5c\"],\"costs\":[[1]]}", "invalid", "--encoding"},
	{"Shift JIS, settled", "encoding=shift_jis", "{\"costs\":[[1]],\"row_names\":[\"\x95\x5c\x8e\xa6\"]}", "表示||1", ""},
}

func TestForeignJSON(t *testing.T) { runExamples(t, "f.json", foreignExamples) }

func TestTheReadingIsSaidInALine(t *testing.T) {
	for content, want := range map[string]string{
		"Plan\n" + planHeader + planBody + "Total,9,3,10\n": `a grid: rows named in "person" (Ana to Cy), columns named in line 2 (weld to pack); left out: line 6 "Total", line 1 "Plan"`,
		"4,1\n2,0\n": "a grid: unnamed rows, unnamed columns",
		reviews:      `a long table: rows from "reviewer", columns from "paper", costs from "score"`,
		form:         `ranked choices: rows from "Your name", columns chosen in "First choice", "Second choice", and each cost is a rank; left out: column 1 "Timestamp", column 2 "Email Address"`,
		goodLine:     "",
	} {
		if got := readAll(t, Options{}, source("f", content))[0].Reading; got != want {
			t.Errorf("%q was read as\n%s, want\n%s", content, got, want)
		}
	}
}

func everyExample() []example {
	return slices.Concat(gridExamples, spellingExamples, longExamples, ignoreExamples, jsonExamples,
		orlibExamples, realTableExamples, foreignExamples, choiceExamples)
}

func TestMessagesSpeakTheirDoorsLanguage(t *testing.T) {
	for _, e := range everyExample() {
		o := options(t, e.settings)
		o.Wording = AsQuery
		for _, j := range readAll(t, o, source("f", e.content)) {
			if said := j.Error + strings.Join(j.Warnings, " "); strings.Contains(said, " --") || strings.Contains(said, "(--") || strings.Contains(said, "%!") {
				t.Errorf("%s: %s", e.name, said)
			}
		}
	}
	overHTTP := Options{Wording: AsQuery}
	example{want: "invalid", told: "score=If+need+be=1 & layout=choices"}.compare(t, readAll(t, overHTTP, source("f", ratings)))
	example{want: "invalid", told: `"{layout grid} 5%" is not a cost`}.compare(t, readAll(t, overHTTP, source("f", planHeader+"Ana,4,{layout grid} 5%,3\nBo,2,0,5\n")))
	if err := overHTTP.Set("blank", "maybe"); err == nil || !strings.HasPrefix(err.Error(), "the option blank must be") {
		t.Errorf("a bad value gave %v", err)
	}
}

// The dashboard points at a job's remedies, which must be just the options that its messages name.
func TestRemediesAreTheOptionsThatMessagesName(t *testing.T) {
	named := regexp.MustCompile(`<(\w+)>`)
	listed := example{settings: "column_max=Art=1", content: "Name,First choice,Second choice\nAna,Art,Gym\nBo,Gym,Art\n"}
	rosters := []example{listed}
	for _, settings := range []string{"pin=Zed=a", "row_max=1,2,3", "column_max=c=1", "column_min=a=1", "metric=manhattan"} {
		rosters = append(rosters, example{settings: settings, content: ",a,b\nAna,1,2\nBo,3,4\n"})
	}
	for _, e := range slices.Concat(everyExample(), rosters) {
		o := options(t, e.settings)
		o.Wording = func(option, _ string) string { return "<" + option + ">" }
		for _, j := range readAll(t, o, source("f", e.content)) {
			said := j.Error + strings.Join(j.Warnings, " ")
			want, got := map[string]bool{}, map[string]bool{}
			for _, match := range named.FindAllStringSubmatch(said, -1) {
				want[match[1]] = true
			}
			for _, option := range j.Remedies {
				got[option] = true
			}
			maps.DeleteFunc(got, func(option string, _ bool) bool { return strings.Contains(said, "the server's "+AsFlag(option, "")) })
			if !maps.Equal(got, want) {
				t.Errorf("%s: %v for %s", e.name, j.Remedies, said)
			}
		}
	}
}

func TestPreview(t *testing.T) {
	jobs, more, err := Preview(context.Background(), []Source{source("a", "Ana,4,x\nBo,2,0\n"), source("b", "7")}, Options{}, 1)
	if err != nil || !more || len(jobs) != 1 {
		t.Fatalf("%v, %v, %v", jobs, more, err)
	}
	if j := jobs[0]; !slices.Equal(j.Cells[0], []string{"4", ""}) || j.RowLabels[1] != "Bo" || j.ColumnLabels[1] != "C2" || j.Reading == "" {
		t.Errorf("%+v", j)
	}
}
