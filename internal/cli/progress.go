package cli

import (
	"fmt"
	"os"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/schollz/progressbar/v3"

	"assignq/internal/store"
)

// progressDelay keeps quick commands from flashing a bar.
const progressDelay = 300 * time.Millisecond

// progress is a line on standard error that redraws itself, and shows only on a terminal.
type progress struct {
	from time.Time
	bar  *progressbar.ProgressBar
}

func newProgress() *progress { return &progress{from: time.Now().Add(progressDelay)} }

// draw shows done out of total, or a spinner if total is -1.
func (p *progress) draw(done, total int, text string) {
	if p.bar == nil {
		if time.Now().Before(p.from) || !isTerminal(os.Stderr) || done == total {
			return
		}
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(20),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetElapsedTime(false),
			progressbar.OptionThrottle(100*time.Millisecond), progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionSpinnerType(14),
			progressbar.OptionClearOnFinish())
	}
	p.bar.Describe(text)
	_ = p.bar.Set(done)
}

func (p *progress) reading(jobs int) {
	p.draw(jobs, -1, "reading: "+humanize.Comma(int64(jobs))+" jobs")
}

func (p *progress) solving(batch *store.Batch) {
	finished := batch.Counts().Finished()
	p.draw(finished, int(batch.JobCount), fmt.Sprintf("%s/%s%s", humanize.Comma(int64(finished)),
		humanize.Comma(int64(batch.JobCount)), pace(batch)))
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
		p.bar = nil
	}
}
