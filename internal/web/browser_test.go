package web_test

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"assignq/internal/testbed"
)

const browserPatience = 5 * time.Minute

func findChromium(t *testing.T) string {
	for _, name := range []string{
		os.Getenv("ASSIGNQ_TEST_CHROMIUM"), "chromium", "chromium-browser", "google-chrome",
		"/Applications/Chromium.app/Contents/MacOS/Chromium", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
	} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Fatal("Chromium is not installed: run `scripts/require chromium`, or name it in ASSIGNQ_TEST_CHROMIUM")
	return ""
}

type browser struct {
	*testing.T
	ctx context.Context
}

// newBrowser fails the test on any message in the console, which is where breaches of the policy go too.
// It passes over the notes of one status code, which the test causes on purpose.
func newBrowser(t *testing.T, expectedStatus string) browser {
	// Chromium's helpers may write a moment longer than it lives, which t.TempDir would count as a failure.
	profile, err := os.MkdirTemp("", "assignq-chromium-")
	must(t, err)
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)), chromedp.UserDataDir(profile),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Getuid() == 0), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.WindowSize(1280, 900), chromedp.WSURLReadTimeout(browserPatience))
	ctx, expire := context.WithTimeout(context.Background(), browserPatience)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	var listening sync.WaitGroup
	t.Cleanup(func() { closeTab(); quit(); expire(); listening.Wait(); _ = os.RemoveAll(profile) })
	messages := chromedp.Console(ctx)
	listening.Go(func() {
		for message, err := range messages {
			if err != nil {
				return
			}
			if message.Source != "network" || !strings.Contains(message.Text, "status of "+expectedStatus) {
				t.Errorf("the console says: %s", message)
			}
		}
	})
	t.Cleanup(func() {
		if t.Failed() {
			shown, err := chromedp.Run(ctx, chromedp.Evaluate[string](`location.href + "\n" + document.body.innerText`))
			t.Logf("the browser shows (error %v): %s", err, shown)
		}
	})
	return browser{t, ctx}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	must(b, chromedp.Do(b.ctx, steps...))
}

// holds is false while the page is changing or loading.
func (b browser) holds(condition string) bool {
	holds, _ := chromedp.Run(b.ctx, chromedp.Evaluate[bool](`document.readyState == "complete" && Boolean(`+condition+`)`))
	return holds
}

// await waits, across changes of page, until a script's condition holds.
func (b browser) await(condition string) {
	b.Helper()
	testbed.Await(b, condition, func() bool { return b.holds(condition) })
}

func (b browser) awaitText(text string) {
	b.Helper()
	b.await("document.body.innerText.includes(`" + text + "`)")
}

// press focuses an element and types, so the whole test goes by keyboard.
func (b browser) press(selector, keys string) {
	b.Helper()
	b.await("(document.querySelector(`" + selector + "`).focus(), document.activeElement.matches(`" + selector + "`))")
	b.do(chromedp.KeyEvent(keys))
}

func (b browser) file(name, content string) (path string) {
	path = filepath.Join(b.TempDir(), name)
	must(b, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (b browser) upload(name, content string) {
	b.Helper()
	b.press(`.top a[href="/solve"]`, kb.Enter)
	b.awaitText("Drop files here")
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#files"), []string{b.file(name, content)}))
	b.press("#submit", kb.Enter)
}

// drag sends one step of a drag from the desktop, aimed at the page's heading rather than at the file chooser.
func (b browser) drag(step input.DispatchDragEventType, paths ...string) {
	b.Helper()
	const copying = 1
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: paths, DragOperationsMask: copying}
	_, err := chromedp.Call(b.ctx, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: 640, Y: 100, Data: data})
	must(b, err)
}

func (b browser) drop(paths ...string) {
	b.Helper()
	b.drag(input.DispatchDragEventTypeDragEnter, paths...)
	// A browser repeats this step, and ignores it until the page is on the screen.
	testbed.Await(b, "the page to answer a drag", func() bool {
		b.drag(input.DispatchDragEventTypeDragOver, paths...)
		return b.holds(`document.querySelector("#drop.over")`)
	})
	b.drag(input.DispatchDragEventTypeDrop, paths...)
	b.await(`!document.querySelector("#drop.over")`)
}

func TestFilesDroppedOnThePageAreSolved(t *testing.T) {
	s := newSite(t)
	b := newBrowser(t, "500")
	b.do(chromedp.Navigate(s.url+s.link), chromedp.Navigate(s.url+"/solve"))
	b.awaitText("Drop files here")
	north, south := b.file("north.csv", "who,weld,paint\nAna,4,1\nBo,2,3\n"), b.file("south.json", problem)

	b.drop(filepath.Dir(north))
	b.awaitText("That is a folder")
	b.await(`document.getElementById("files").files.length == 0`)
	b.drop(north, south)
	b.await(`document.getElementById("files").files.length == 2 && !document.body.innerText.includes("That is a folder")`)

	// The batch is stored even if its page then fails, so the browser must not offer the form again.
	s.bed.SQL(t, "ALTER VIEW assignq.live_workers RENAME TO elsewhere")
	b.press("#submit", kb.Enter)
	b.await(`location.pathname == "/batches/1" && document.getElementById("problem")`)
	s.bed.SQL(t, "ALTER VIEW assignq.elsewhere RENAME TO live_workers")

	s.bed.StartWorker(t)
	s.awaitBatches()
	s.bed.ExpectSQL(t, "SELECT batch_name, job_id, total FROM assignq.job_results ORDER BY position", "north.csv and 1 more|north.csv|3\nnorth.csv and 1 more|south.json|5")
}

func TestAMorningInTheBrowser(t *testing.T) {
	s := newSite(t)
	b := newBrowser(t, "422")
	b.do(chromedp.Navigate(s.url + s.link))
	b.awaitText("No batches yet")
	b.await(`location.search == "" && document.cookie == ""`)

	b.upload("night.jsonl", `{"id":"rising","costs":[[1,8,9],[2,6,9],[0,0,0]]}`+"\n"+`{"id":"unlucky","costs":[[7]]}`)
	b.awaitText("No live worker")

	// The page follows the batch without a reload, and leaves alone what is being typed.
	b.press("[name=job]", "ris")
	s.bed.StartWorker(t)
	b.awaitText("2 of 2 jobs finished")
	b.await(`!document.getElementById("notices") && !document.getElementById("cancel") && document.activeElement.value == "ris"`)
	b.do(chromedp.KeyEvent("ing" + kb.Enter))
	b.await(`location.search == "?job=rising" && document.querySelectorAll("#table tbody tr").length == 1`)

	b.press("#job-0 a", kb.Enter)
	b.awaitText("To keep every pair under 6")
	b.await(`document.querySelectorAll("td.covered").length == 3`)
	b.press("#level", kb.Home)
	b.awaitText("The basic level uncovers 5 of 9")
	b.await(`document.querySelectorAll("td.covered").length == 4 && document.querySelector("td.bottleneck.covered")`)

	// No input fails once and then succeeds, so the failure is written in as a worker would leave it.
	s.bed.SQL(t, `DELETE FROM assignq.results WHERE position = 1;
		INSERT INTO assignq.results (batch_id, position, job_id, status, objective, method, row_count, column_count, solve_ms, durations, error)
		VALUES (1, 1, 'unlucky', 'failed', 'minimax', 'matrix', 1, 1, 0, false, 'its worker died');
		UPDATE assignq.chunks SET retryable = 1; UPDATE assignq.batches SET optimal = 1, failed = 1`)
	b.press(".brand", kb.Enter)
	b.awaitText("its worker died")
	b.press(".why a", kb.Enter)
	b.press("#retry button", kb.Enter)
	b.awaitText("To keep every pair under 7")

	// A refused form keeps its file, and points to the option that settles the doubt.
	b.upload("doubtful.tsv", "who\ta\tb\nAna\t1.200\t2,500\nBo\t3\t4\n")
	b.await(`document.activeElement.id == "complaints"`)
	b.press("[aria-invalid]", kb.End)
	b.press("#submit", kb.Enter)
	b.awaitText("Bo on a")

	b.press(`[action="/sign-out"] button`, kb.Enter)
	b.awaitText("API key")
}
