package format

import (
	"fmt"
	"strings"
	"testing"

	"assignq/internal/format/layout"
)

const (
	entriesText = "Ana,weld,4\nAna,paint,1\nBo,weld,2\n"
	longSketch  = "Ana,Bo|weld,paint|4 1/2 x"
	indexSketch = "0,1|0,1|4 1/2 x"
)

var longExamples = []example{
	{"header", "", "Row,Column,Cost\n" + entriesText, longSketch, ""},
	{"no header", "", entriesText, longSketch, ""},
	{"unknown header", "", "Kto,Co,Ile\n" + entriesText, longSketch, ""},
	{"title", "", "Week 7,,\n,,\nworker,task,minutes\n" + entriesText, longSketch, ""},
	{"spaces", "", "Ana weld 4\nAna paint 1\nBo weld 2\n", longSketch, ""},
	{"columns in another order", "", "Cost (EUR);Task;Worker\n4;weld;Ana\n1;paint;Ana\n2;weld;Bo\n", longSketch, ""},
	{"indices", "", "row,col,value\n1,0,2\n0,1,1\n0,0,4\n", indexSketch, ""},
	{"ids", "", "worker_id,task_id,cost\n0,0,4\n0,1,1\n1,0,2\n", indexSketch, ""},
	{"R's triplets", "", "\"i\",\"j\",\"x\"\n0,0,4\n0,1,1\n1,0,2\n", indexSketch, ""},
	{"R's melt", "", "\"\",\"Var1\",\"Var2\",\"value\"\n\"1\",\"Ana\",\"weld\",4\n\"2\",\"Ana\",\"paint\",1\n\"3\",\"Bo\",\"weld\",2\n", longSketch, ""},
	{"R's short header", "", "row column cost\n1 0 0 4\n2 0 1 1\n3 1 0 2\n", indexSketch, ""},
	{"savetxt's header", "", "# row column cost\n0 0 4\n0 1 1\n1 0 2\n", indexSketch, ""},
	{"pandas's stack", "", ",,0\n" + entriesText, longSketch, ""},
	{"jobs and machines", "", "job,machine,time\n" + entriesText, longSketch, ""},
	{"bare numbers are a grid", "", "0,0,4\n0,1,1\n1,0,2\n", "0 0 4/0 1 1/1 0 2", ""},
	{"bare numbers like a list", "", "0,0,4\n0,1,1\n1,0,2\n1,1,9\n", "0 0 4/0 1 1/1 0 2/1 1 9", "--layout long"},
	{"bare numbers, settled", "layout=long", "0,0,4\n0,1,1\n1,0,2\n", indexSketch, ""},
	{"lettered tasks", "", "A,B,C\n1,1,3\n1,2,5\n2,1,2\n", "|A,B,C|1 1 3/1 2 5/2 1 2", ""},
	{"lettered tasks like a list", "", "U,V,W\n0,0,4\n0,1,1\n1,0,2\n1,1,9\n", "|U,V,W|0 0 4/0 1 1/1 0 2/1 1 9", "--layout long"},
	{"only the cost has a known title", "", "kurier,paket,dauer\n0,0,4\n0,1,1\n1,0,2\n", indexSketch, "--layout grid"},
	{"four tasks, one like a cost", "", "Cut,Ship,Price,Mend\n2,1,2,3\n3,3,3,2\n1,3,2,1\n1,1,3,2\n", "|Cut,Ship,Price,Mend|2 1 2 3/3 3 3 2/1 3 2 1/1 1 3 2", ""},
	{"tasks like the roles", "", "Hours,Left,Right,Back\nAna,1,2,3\nBo,1,2,4\nCy,2,1,5\n", "Ana,Bo,Cy|Left,Right,Back|1 2 3/1 2 4/2 1 5", ""},
	{"names and numbers", "", "Ana,1,4\nAna,2,1\nBo,1,2\n", "invalid", "--layout long or --layout grid"},
	{"a grid with a telling header", "", "person,time,cost\nAna,4,1\nBo,2,0\n", "Ana,Bo|time,cost|4 1/2 0", ""},
	{"a grid, settled", "layout=grid", "worker,task,cost\nAna,4,1\nBo,2,0\n", "Ana,Bo|task,cost|4 1/2 0", ""},
	{"a first entry without a cost", "", "Ana,weld,x\nAna,paint,1\nBo,weld,2\n", "Ana,Bo|weld,paint|x 1/2 x", ""},
	{"a blank cost", "", "row,column,cost\nAna,weld,\nAna,paint,1\n", "Ana|weld,paint|x 1", "1 blank cell"},
	{"notes", "", "row,column,cost,comment\nAna,weld,4,new\nAna,paint,1,\nBo,weld,2,old\n", longSketch, ""},
	{"an unknown fourth column", "", "row,column,cost,by\nAna,weld,4,Jo\nAna,paint,1,Al\nBo,weld,2,Jo\n", longSketch, `"by", was left out`},
	{"problems", "", "problem,row,column,cost\np,Ana,weld,4\nq,Ana,weld,5\np,Bo,weld,2\n", "Ana,Bo|weld|4/2 & Ana|weld|5", ""},
	{"problems last, without a header", "", "Ana,weld,4,mon\nBo,weld,2,mon\nAna,weld,5,tue\n", "Ana,Bo|weld|4/2 & Ana|weld|5", ""},
	{"problems under any title", "", "day,worker,task,cost\n1,Ana,weld,4\n1,Bo,weld,2\n2,Ana,weld,5\n", "Ana,Bo|weld|4/2 & Ana|weld|5", ""},
	{"problems by id", "", "id,row,column,cost\np,0,0,4\nq,0,0,5\n", "0|0|4 & 0|0|5", ""},
	{"one bad problem", "", "job,row,column,cost\np,Ana,weld,soon\nq,Ana,weld,5\n", "invalid & Ana|weld|5", "line 2, column 4"},
	{"a pair twice", "", entriesText + "Ana,weld,9\n", "invalid", `"Ana" and "weld" (line 1 and line 4) is given twice`},
	{"a missing name", "", "row,column,cost\n" + entriesText + ",paint,9\n", "invalid", "line 5, column 1"},
	{"an unquoted comma", "", "row,column,cost\nAna,weld,4\nAna,paint,1,200\nBo,weld,2\n", "invalid", "line 3"},
	{"unquoted decimal commas", "", "row,column,cost\nAna,weld,4,5\nAna,paint,1,25\nBo,weld,2,5\n", "invalid", "line 2"},
	{"names that nearly match", "", "Ana,weld,4\nana,paint,1\n", "Ana,ana|weld,paint|4 x/x 1", `"Ana" and "ana"`},
	{"a total", "", "row,column,cost\n" + entriesText + "Total,,7\n", longSketch, "line 5 & left out"},
	{"a total as a name", "", entriesText + "Ana,Total,5\n", "invalid", "--totals drop"},
}

func TestLongForm(t *testing.T) { runExamples(t, "plan.txt", longExamples) }

func manyProblems(n int) string {
	var text strings.Builder
	text.WriteString("problem,row,column,cost\n")
	for k := range n {
		fmt.Fprintf(&text, "p%d,a,x1,%[1]d\np%[1]d,a,x2,2\np%[1]d,b,x1,3\n", k)
	}
	return text.String()
}

func TestManyProblemsAreReadInSections(t *testing.T) {
	const n = layout.SectionRows
	for tail, first := range map[string]string{"": "a,b|x1,x2|0 2/3 x", "p0,b,x2,9\n": "a,b|x1,x2|0 2/3 9"} {
		jobs := readAll(t, Options{}, source("many.csv", manyProblems(n)+tail+"last,a,x1,soon\n"))
		if len(jobs) != n+1 || sketch(jobs[0]) != first {
			t.Fatalf("%d jobs, the first %s %s", len(jobs), sketch(jobs[0]), jobs[0].Error)
		}
		for k, j := range jobs[1:n] {
			if want := fmt.Sprintf("a,b|x1,x2|%d 2/3 x", k+1); sketch(j) != want || j.ID != fmt.Sprint("p", k+1) || j.Warnings != nil {
				t.Fatalf("%s is %s, want %s: %s %v", j.ID, sketch(j), want, j.Error, j.Warnings)
			}
		}
		if want := fmt.Sprintf("line %d, column 4", 3*n+2+strings.Count(tail, "\n")); !strings.Contains(jobs[n].Error, want) {
			t.Errorf("the error %q does not name %s", jobs[n].Error, want)
		}
	}
}

func TestAFailedSectionSaysWhatWasLost(t *testing.T) {
	jobs := readAll(t, Options{}, source("many.csv", manyProblems(layout.SectionRows/2)+",a,x1,5\n"))
	last := jobs[len(jobs)-1]
	if want := fmt.Sprintf("which problem it belongs to; no problem was read from line %d on", 3*(len(jobs)-1)+2); !strings.HasSuffix(last.Error, want) {
		t.Errorf("the error %q does not end in %q", last.Error, want)
	}
}
