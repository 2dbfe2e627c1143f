package web_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/xuri/excelize/v2"
)

var screenshots = flag.String("screenshots", "", "a folder for pictures of each page: light and dark, wide and narrow")

// inspect fails if a phone would have to scroll the page, or its plan, sideways.
func (b browser) inspect(name string) {
	b.Helper()
	for _, width := range []int64{390, 1280} {
		b.do(chromedp.EmulateViewport(width, 900))
		b.await(fmt.Sprintf(`innerWidth == %d && [...document.images].every(image => image.complete)`, width))
		if !b.holds(`[document.documentElement, ...document.querySelectorAll("#plan, #moved, #table")].every(box => box.scrollWidth <= box.clientWidth)`) {
			b.Errorf("%s is too wide for %d pixels", name, width)
		}
		for _, scheme := range []string{"dark", "light"} {
			b.photograph(fmt.Sprintf("%s-%d-%s.png", name, width, scheme), scheme)
		}
	}
}

func (b browser) photograph(name, scheme string) {
	if *screenshots == "" {
		return
	}
	_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}})
	must(b, err)
	b.await(`(scrollTo(0, 0), !document.getAnimations().length)`)
	picture, err := chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
	must(b, err)
	must(b, os.WriteFile(filepath.Join(*screenshots, name), picture, 0o600))
}

func (b browser) choose(selector, path string) {
	b.Helper()
	b.do(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{path}))
}

// electives is a workbook as a form exports it. Eight students want Robotics, which takes five.
func electives(t *testing.T) string {
	book, courses := excelize.NewFile(), []string{"Robotics", "Drama", "Robotics", "Ceramics", "Journalism"}
	must(t, book.SetSheetRow("Sheet1", "A1", &[]string{"Timestamp", "Name", "First choice", "Second choice", "Third choice"}))
	for k, name := range strings.Fields("Ana Bo Cy Dee Eli Fay Gus Hana Ivo Jo Kai Lea Max Noor Oli Pia Quin Ravi Sol Tess") {
		others := slices.DeleteFunc([]string{"Ceramics", "Drama", "Journalism", "Robotics"}, func(course string) bool { return course == courses[k%5] })
		answers := []string{fmt.Sprintf("2027-01-11 09:%02d:00", k), name, courses[k%5], others[k%3], others[(k+1)%3]}
		must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", k+2), &answers))
	}
	text, err := book.WriteToBuffer()
	must(t, err)
	return text.String()
}

func TestFromAFormsWorkbookToARevisedRoster(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	b := newBrowser(t, "none")
	b.do(chromedp.Navigate(s.url + "/sign-in"))
	b.inspect("sign-in")
	b.do(chromedp.Navigate(s.url+s.link), chromedp.Navigate(s.url+"/solve"))
	b.choose("#files", b.file("electives.xlsx", electives(t)))
	b.awaitText("20 rows × 4 columns")
	b.press("#side-files summary", kb.Enter)
	b.choose("#option-column_loads", b.file("sizes.csv", "course,min,max\nRobotics,3,5\nDrama,4,6\nCeramics,4,6\nJournalism,4,6\n"))
	b.press(`[value="lex_minimax"]`, " ")
	b.inspect("solve")
	s.bed.ExpectSQL(t, "SELECT count(*) FROM assignq.batches", "0")

	b.press("#submit", kb.Enter)
	b.awaitText("5 · takes 3 to 5 · full")
	b.await(`/1st choice\s+17\s+2nd choice\s+3/.test(document.getElementById("ranks").innerText)`)
	b.press("#find", "bo")
	b.await(`location.search.includes("find=bo") && document.activeElement.id == "find"`)
	b.press(`#plan li a[href*="row=2&"]`, kb.Enter)
	b.awaitText("Bo has Drama")
	b.press(`[aria-label="Pin Robotics"]`, kb.Enter)
	b.awaitText("Pin Bo=Robotics")
	b.press("#find", kb.End+kb.Backspace+kb.Backspace)
	b.await(`document.querySelectorAll(".group li a").length == 20`)
	b.inspect("roster")
	b.press(`#plan li a[href*="row=20"]`, kb.Enter)
	b.awaitText("Tess has")
	b.press("#drop-row", kb.Enter)
	b.awaitText("Drop Tess")

	b.press("#again", kb.Enter)
	b.await(`/Bo\s+Drama\s+Robotics[^]*Tess\s+Journalism\s+\(dropped\)/.test(document.getElementById("moved").innerText)`)
	b.press("#by-row", kb.Enter)
	b.await(`document.querySelectorAll("#pairs tbody tr").length == 19`)
	b.inspect("revised")

	link, err := chromedp.Run(b.ctx, chromedp.Evaluate[string](`document.getElementById("excel").getAttribute("href")`))
	must(t, err)
	book, err := excelize.OpenReader(strings.NewReader(s.operator().get(link).is(200).body))
	must(t, err)
	var cells string
	for _, sheet := range book.GetSheetList() {
		rows, err := book.GetRows(sheet)
		must(t, err)
		cells += fmt.Sprint(rows)
	}
	if !strings.Contains(cells, "Bo Robotics") || strings.Contains(cells, "Tess") {
		t.Errorf("the downloaded roster is %s", cells)
	}
}

var plotted = flag.Int("plotted", 300, "how many places a side the plot's test has")

func places(kind string, count int, seed uint64) string {
	random, lines := rand.New(rand.NewPCG(seed, 1)), []string{kind + ",lat,lon"}
	for k := range count {
		lines = append(lines, fmt.Sprintf("%s %d,%.5f,%.5f", kind, k+1, 52.4+0.2*random.Float64(), 13.1+0.6*random.Float64()))
	}
	return strings.Join(lines, "\n")
}

func TestFromTwoFilesOfPlacesToThePlot(t *testing.T) {
	s := newSite(t)
	s.bed.StartWorker(t)
	b := newBrowser(t, "none")
	b.do(chromedp.Navigate(s.url+s.link), chromedp.Navigate(s.url+"/solve"))
	b.press("#side-files summary", kb.Enter)
	b.choose("#option-row_points", b.file("couriers.csv", places("courier", *plotted+3, 1)))
	b.choose("#option-column_points", b.file("orders.csv", places("order", *plotted, 2)))
	b.press(`[value="min_sum"]`, " ")
	b.press("#check", kb.Enter)
	b.awaitText("rows × ")
	b.press("#submit", kb.Enter)
	b.awaitText("3 rows left out")
	b.await(`document.getElementById("scatter-optimal").naturalWidth > 0 && document.body.innerText.includes("North is up")`)
	b.inspect("places")
	v := s.operator()
	v.get("/batches/1/jobs/1/plot.svg").has(*plotted+1, `M\d+ \d+l`).has(2**plotted+3, `h0`).has(2, "<circle")

	v.solve("night.jsonl", strings.Repeat(problem, 3)+`{"id":"a depot with far too many orders","costs":[[1],[2]]}`+"\n"+`{"cots":1}`, "due", "0s")
	s.awaitBatches()
	for name, path := range map[string]string{"batches": "/", "batch": "/batches/2", "job": "/batches/2/jobs/1?row=1"} {
		b.do(chromedp.Navigate(s.url + path))
		b.inspect(name)
	}
}
