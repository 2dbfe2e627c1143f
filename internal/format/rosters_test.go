package format

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"assignq/internal/model"
)

const (
	form = "Timestamp,Email Address,Your name,First choice,Second choice\n" +
		"1/5/2027 8:10:07,a@example.org,Ana,Chess,Choir\n1/6/2027 9:11:07,b@example.org,Bo, choir ,\n"
	chosen  = "Ana,Bo|Chess,Choir|1 2/x 1"
	courses = "Course,Min,Max\nChoir,1,2\nDrama,,\nChess,0,1\n"
)

var choiceExamples = []example{
	{"a form", "", form, chosen, ""},
	{"ordinals", "", "Name;2nd;1st\nAna;Choir;Chess\nBo;-;Choir\n", chosen, ""},
	{"as people type", "", "Name,1st,2nd\nAna,Chess,Choir\nBo,Ｃｈｏｉｒ.,\n", chosen, ""},
	{"German", "", "Schüler;Erstwunsch;Zweitwunsch\nAna;Chess;Choir\nBo;Choir;\n", chosen, ""},
	{"a form's grid", "", "Name,Pick your top 3 [Choice 1],Pick your top 3 [Choice 2]\nAna,Chess,Choir\nBo,Choir,\n", chosen, ""},
	{"a question about a choice", "", "Name,First choice,Why this first choice?,Second choice\nAna,Chess,fun,Choir\nBo,Choir,,\n", chosen, ""},
	{"two columns of a name", "", "First name,Last name,pref1,pref2\nAna,Ek,Chess,Choir\nBo,Ek,Choir,\n", "Ana Ek,Bo Ek|Chess,Choir|1 2/x 1", ""},
	{"by number", "", "Student,Preference 1,Preference 2\nAna,10,2\nBo,2,7\n", "Ana,Bo|2,7,10|2 x 1/1 2 x", "--layout grid"},
	{"by number, as costs", "layout=grid", "Student,Preference 1,Preference 2\nAna,10,2\nBo,2,7\n", "Ana,Bo|Preference 1,Preference 2|10 2/2 7", ""},
	{"shifts that are ordinals", "", "Name,1st,2nd\nAna,40,12\nBo,25,31\n", "Ana,Bo|1st,2nd|40 12/25 31", ""},
	{"numbered titles", "", "Name,Club 1,Club 2\nAna,Chess,Choir\nBo,Choir,\n", chosen, "--layout choices"},
	{"no titles", "layout=choices", "Ana,Chess,Choir\nBo,Choir\n", chosen, ""},
	{"unknown titles", "layout=choices", "Kto,A,B\nAna,Chess,Choir\nBo,Choir,\n", chosen, ""},
	{"named columns", "layout=choices fields=Kto,B,A", "Kto,A,B\nAna,Choir,Chess\nBo,,Choir\n", chosen, ""},
	{"one choice twice", "", "Name,1st,2nd\nAna,Chess,Choir\nBo,Choir,choir\n", chosen, `"Bo" chose "Choir" more than once`},
	{"no choice", "", form + "1/7/2027 9:11:07,c@example.org,Cy,,\n", "Ana,Bo,Cy|Chess,Choir|1 2/x 1/x x", `"Cy" made no choice`},
	{"a slip without a list", "", "Name,1st,2nd\nAna,Chess,Choir\nBo,Choir,Chess\nCy,Choer,\n", "Ana,Bo,Cy|Chess,Choir,Choer|1 2 x/2 1 x/x x 1", `did you mean "Choir"?`},
	{"a slip beside loads by name", "column_max=Chess=1,Choirs=2", form, "invalid", `"Choir" is not listed in --column-max: did you mean "Choirs"?`},
	{"answered twice", "", form + "1/7/2027 9:11:07,a@example.org,ANA,Choir,\n", "invalid", `line 4: "ANA" answered twice, here and in line 2`},
	{"an unquoted comma", "", "Name,1st,2nd\nAna,Chess,Choir\nEk, Bo,Choir,Chess\n", "invalid", "line 3: the row has 4 cells"},
	{"a course withdrawn", "ignore=chess", form, "Ana,Bo|Choir|2/1", ""},
	{"two layouts", "", "worker,task,cost,choice 1,choice 2\nAna,weld,4,Chess,Choir\nBo,weld,2,Choir,Chess\n", "invalid", "--layout long or --layout choices"},
}

func TestRankedChoices(t *testing.T) {
	runExamples(t, "form.csv", choiceExamples)
	if j := readAll(t, Options{}, source("f", form))[0]; !j.Ranked {
		t.Error("the costs are not marked as ranks")
	}
}

func withRoleOf(role, name, content string) Source {
	s := source(name, content)
	s.Role = role
	return s
}

// asks writes a job's loads and lists of pairs, or its error.
func asks(j *model.Job) string {
	if j.Error != "" {
		return j.Error
	}
	text := fmt.Sprint(j.RowMin, j.RowMax, j.ColumnMin, j.ColumnMax, j.Pinned, j.ForbiddenPairs, j.Previous)
	return strings.ReplaceAll(text, "2147483647", "∞")
}

func TestTablesOfLoads(t *testing.T) {
	for _, c := range []struct{ settings, role, loads, content, sketch, want string }{
		{"", ColumnLoads, courses, form, "Ana,Bo|Choir,Drama,Chess|2 x 1/1 x x", "[] [] [1 0 0] [2 ∞ 1]"},
		{"column_max=5", ColumnLoads, courses, form, "Ana,Bo|Choir,Drama,Chess|2 x 1/1 x x", "[] [] [1 0 0] [2 5 1]"},
		{"", ColumnLoads, courses, "Name,Choice 1,Choice 2\nAna,3,1\n", "Ana|Choir,Drama,Chess|2 x 1", "[] [] [1 0 0] [2 ∞ 1]"},
		{"", ColumnLoads, "Clubs\n\nid;Name;Room;Seats\n1;chess;A;3\n2;*;;4\n", form, "Ana,Bo|chess,Choir|1 2/x 1", "[] [] [] [3 4]"},
		{"", RowLoads, "person,required\nCy,1\nAna,2\nBo,0\n", planHeader + planBody, plan, "[2 0 1] [2 0 1] [] []"},
		{"", ColumnLoads, "task,max\nweld,1\npaint,2\npack,3\n", "row,column,cost\n" + entriesText, "Ana,Bo|weld,paint,pack|4 1 x/2 x x", "[] [] [] [1 2 3]"},
		{"", ColumnLoads, "task,max\nweld,1\n*,2\n", `{"column_names":["a","weld"],"costs":[[1,2]]}`, "|a,weld|1 2", "[] [] [] [2 1]"},
		{"", ColumnLoads, "task,max\nweld,1\n", `{"column_max":7,"costs":[[1]]}`, "1", "[] [] [] [7]"},
		{"", ColumnLoads, courses, strings.Replace(form, "Chess", "Chesss", 1), "invalid", `line 2, column 4: the choice "Chesss" is not listed in loads.csv: did you mean "Chess"?`},
		{"", ColumnLoads, "task,max\nweld,1\n", planHeader + planBody, "invalid", `loads.csv leaves out the column "paint"`},
		{"", ColumnLoads, "task,max\nweld,1.5\n", goodLine, "invalid", `loads.csv, line 2, column 2: "1.5" is not a load`},
		{"", ColumnLoads, "weld,1\npaint,2\n", goodLine, "invalid", "one titled min"},
		{"", ColumnLoads, "", goodLine, "invalid", "empty"},
		{"", ColumnLoads, goodLine, goodLine, "invalid", "--column-loads takes a table"},
	} {
		j := readAll(t, options(t, c.settings), source("f", c.content), withRoleOf(c.role, "loads.csv", c.loads))[0]
		if sketch(j) != c.sketch || !strings.Contains(asks(&j), c.want) {
			t.Errorf("%q with %q: %s, %s", c.content, c.loads, sketch(j), asks(&j))
		}
	}
}

func TestSeveralTablesOfLoadsAreReadAsOne(t *testing.T) {
	for _, c := range []struct{ settings, first, second, want string }{
		{"", "club,max\nChoir,2\n", "club,max\nChess,1\nDrama,3\n", "[] [] [] [2 1 3]"},
		{"", "club,min\nChoir,1\n", "club,max\nchoir,2\nChess,3\n", "[] [] [1 0] [2 3]"},
		{"column_max=7", "club,min,max\nChoir,1,\nChess,,\n", "club,min,max\nChoir,1,2\n", "[] [] [1 0] [2 7]"},
		{"", "club,min\nChoir,0\n*,1\n", "club,max\nChoir,2\nChess,3\n", "[] [] [0 1] [2 3]"},
		{"", "club,max\nChoir,2\nChess,1\n", "club,max\nChess,2\n", `b.csv gives "Chess" another column_max`},
		{"", "club,max\nChoir,2\nChess,1\n", "club,max\nChess,1.5\n", "b.csv, line 2"},
	} {
		j := readAll(t, options(t, c.settings), source("f", form), withRoleOf(ColumnLoads, "a.csv", c.first), withRoleOf(ColumnLoads, "b.csv", c.second))[0]
		if !strings.Contains(asks(&j), c.want) {
			t.Errorf("%q and %q: got %s, want %s", c.first, c.second, asks(&j), c.want)
		}
	}
}

func TestAWordScoredTwiceIsTold(t *testing.T) {
	runExamples(t, "f", []example{
		{"the same cost", "score=Good=1 score=good=1", ",a,b\nAna,Good,3\nBo,4,5\n", "Ana,Bo|a,b|1 3/4 5", ""},
		{"another cost", "score=Good=1 score=good=2", ",a,b\nAna,Good,3\nBo,4,5\n", "Ana,Bo|a,b|2 3/4 5", `--score gives "good" more than one cost`},
	})
}

func addRows(f *excelize.File, sheet, text string) error {
	_, err := f.NewSheet(sheet)
	for k, line := range strings.Split(text, "\n") {
		err = errors.Join(err, f.SetSheetRow(sheet, fmt.Sprint("A", k+1), new(strings.Split(line, ","))))
	}
	return err
}

func TestASheetOfLoadsIsNoJob(t *testing.T) {
	book := workbook(t, func(f *excelize.File) error {
		return errors.Join(addRows(f, "Courses", courses), addRows(f, "Form", form), addRows(f, "People", "Name,Max\nAna,2\nBo,1\n*,3"))
	})
	jobs := readAll(t, Options{}, source("f", book))
	if len(jobs) != 2 || !strings.HasPrefix(asks(&jobs[0]), "[] [2 1 3] [] []") || !strings.HasPrefix(asks(&jobs[1]), "[] [2 1] [1 0 0] [2 ∞ 1]") {
		t.Fatalf("read %s: %s", ids(jobs), asks(&jobs[len(jobs)-1]))
	}
	example{want: plan + " & Ana,Bo|Choir,Drama,Chess|2 x 1/1 x x", told: `"Courses" names none of this job's rows or columns`}.compare(t, jobs)
}

func TestNoNumbersBesideLoadsGoUnreadInSilence(t *testing.T) {
	for _, c := range []struct{ loads, want, leftOut, warning string }{
		{"Elective,Least,Greatest\nChess,0,1\nChoir,1,2", "[0 1] [1 2]", "", ""},
		{"Elective,Smallest,Largest\nChess,0,1\nChoir,1,2", "[0 1] [1 2]", "", ""},
		{"Elective,Min,Size\nChess,0,1\nChoir,1,2", "[0 1] []", `"Size"`, `gives no maximum, and the numbers in "Size"`},
		{"Elective,Min,Number\nChess,0,1\nChoir,1,2", "[0 1] []", `"Number"`, "gives no maximum"},
		{"Max,Elective,Min\n1,Chess,0\n2,Choir,1", "[0 1] []", `"Max"`, "gives no maximum"},
		{"Elective,Quorum,Max\nChess,0,1\nChoir,1,2", "[] [1 2]", `"Quorum"`, "gives no minimum"},
		{"Elective,Min,Seats,Max\nChess,0,1,5\nChoir,1,2,5", "[0 1] [1 2]", `"Max"`, "more than one column"},
		{"Elective,Min,Max,Room\nChess,0,1,12\nChoir,1,2,14", "[0 1] [1 2]", `"Room"`, ""},
		{"id,Elective,Max\n1,Chess,1\n2,Choir,2", "[] [1 2]", `"id"`, ""},
	} {
		j := readAll(t, Options{}, source("f", form), withRoleOf(ColumnLoads, "loads.csv", c.loads))[0]
		_, leftOut, _ := strings.Cut(j.Reading, "loads.csv (left out: ")
		warnings := strings.Join(j.Warnings, "; ")
		if !strings.HasPrefix(asks(&j), "[] [] "+c.want) || !strings.HasPrefix(leftOut, c.leftOut) || (leftOut == "") != (c.leftOut == "") ||
			!strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%q: %s\n%s\n%s", c.loads, asks(&j), j.Reading, warnings)
		}
	}
	for titles, want := range map[string]string{
		"Least,Greatest": "[0 1] [1 2]",
		"Min,Number":     `the sheet "Sizes" gives no maximum, and the numbers in "Number"`,
		"Min,Size":       `the sheet "Sizes" gave no loads, since it also has numbers in "Size"`,
	} {
		book := workbook(t, func(f *excelize.File) error {
			return errors.Join(addRows(f, "Form", form), addRows(f, "Sizes", "Elective,"+titles+"\nChess,0,1\nChoir,1,2"))
		})
		j := readAll(t, Options{}, source("f", book))[1]
		if got := fmt.Sprint(asks(&j), j.Warnings); !strings.Contains(got, want) {
			t.Errorf("a sheet with %s: %s", titles, got)
		}
	}
}

const twoByTwo = `"row_names":["Ana","Bo"],"column_names":["weld","a=b"],"costs":[[1,2],[3,4]]`

func TestLoadsAndPairs(t *testing.T) {
	for _, c := range []struct{ settings, fields, want string }{
		{"", `"row_min":1,"row_max":[2,null],"column_min":{"WELD":1,"*":0},"column_capacity":1e30`, "[1 1] [2 ∞] [1 0] [∞ ∞] [] [] []"},
		{"row_max=2,none column_min=a=b=1,*=0 column_max=9", `"column_max":2`, "[] [2 ∞] [0 1] [2 2] [] [] []"},
		{"", `"pinned":[["Bo",0]],"forbidden":[[0,"weld"],[0,0]]`, "[{1 0}] [{0 0}] []"},
		{"pin=Ana=a=b forbid=Bo=weld", `"pinned":[["Bo",0]]`, "[{0 1}] [{1 0}] []"},
		{"", `"previous":[["Di","weld"],{"row":7,"column":0,"cost":3,"row_name":"Bo"},{"row":0,"column":1}]`, "[] [] [{0 1} {1 0}]"},
		{"", `"column_max":{"weld":1}`, `column_max leaves out the column "a=b"`},
		{"", `"column_max":{"wels":1,"*":1}`, `no column is named "wels"; did you mean "weld"?`},
		{"", `"column_max":{"weld":1,"Weld":1,"*":1}`, "twice"},
		{"", `"column_max":1,"column_capacity":1`, "another name"},
		{"", `"row_min":2,"row_max":1`, "over its row_max"},
		{"column_capacity=1,2,3", `"id":"a"`, "--column-capacity has 3 numbers"},
		{"", `"pinned":[[0]]`, "pinned[0] has 1 value"},
		{"", `"pinned":[[0,2]]`, "outside"},
		{"pin=Di=weld", `"id":"a"`, `--pin: no row is named "Di"`},
		{"", `"reply_queue":"mine"`, "only an asynq task takes reply_queue"},
	} {
		j := readAll(t, options(t, c.settings), source("f", "{"+c.fields+","+twoByTwo+"}"))[0]
		if !strings.Contains(asks(&j), c.want) {
			t.Errorf("%s %s: got %s, want %s", c.settings, c.fields, asks(&j), c.want)
		}
	}
	if j := ReadProblem([]byte(problemWith(`"previous":[]`)), "", "", Options{}); j.Previous == nil {
		t.Error("an empty list of previous pairs was lost")
	}
}

func TestATaskKeepsItsReplyQueue(t *testing.T) {
	if job, queue := ReadTask([]byte(`{"costs":[["a"]],"what":{"a":1},"reply_queue":"mine"}`), "t", "", Options{}); job.Error == "" || queue != "mine" {
		t.Errorf("got %q and the error %q", queue, job.Error)
	}
}

func TestRevise(t *testing.T) {
	job := ReadProblem([]byte(`{"partial":true,"max_cost":3,"column_max":[1,2],"forbidden":[[0,0]],`+twoByTwo+"}"), "", "", Options{})
	err := Asks{"partial": {"false"}, "max_cost": {"none"}, "column_max": {"weld=2"}, "pin": {"Ana=weld"}}.Revise(job, nil)
	if err != nil || job.Partial || job.MaxCost != nil || asks(job) != "[] [] [] [2 2] [{0 0}] [] []" {
		t.Errorf("%v: %s", err, asks(job))
	}
}

func TestFieldsComeBeforeTheirFile(t *testing.T) {
	fields := withRoleOf(ProblemFields, "p", `{"id":"mine","row_names":["Ana"],"pinned":[["Ana",1]]}`)
	jobs := readAll(t, Options{}, fields, source("a", npy("<f8", false, "1, 2", []float64{4, 1})), source("b", "7"))
	if ids(jobs) != "mine b" || sketch(jobs[0]) != "Ana||4 1" || len(jobs[0].Pinned) != 1 || sketch(jobs[1]) != "7" {
		t.Errorf("read %s: %s %s", ids(jobs), sketch(jobs[0]), jobs[0].Error)
	}
	names := withRoleOf(ProblemFields, "p", `{"row_names":["Ana"]`+strings.Repeat(" ", 1<<17)+"}")
	for _, j := range readAll(t, Options{}, names, source("a", strings.Repeat(`{"costs":[[4,1]],"pinned":[["Ana",1]]}`, 2))) {
		if asks(&j) != "[] [] [] [] [{0 1}] [] []" {
			t.Errorf("a job's pin by a name in its long fields gave %s", asks(&j))
		}
	}
	for _, sources := range [][]Source{{fields}, {withRoleOf(RowPoints, "a", "1")}, {withRoleOf(RowLoads, "a", courses)}} {
		if err := Read(context.Background(), sources, Options{}, nil); !errors.Is(err, ErrRoles) {
			t.Errorf("%s alone gave %v", sources[0].Role, err)
		}
	}
}
