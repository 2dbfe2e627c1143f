package web

import (
	"fmt"
	"html/template"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/dustin/go-humanize"

	"assignq/internal/jobs"
	"assignq/internal/model"
	"assignq/internal/phrase"
)

// The most characters shown of a name, and of a message.
const nameRunes, messageRunes = 255, 5000

// wording is what templates may call to put numbers, times and users' text into words.
var wording = template.FuncMap{
	"name":     func(text string) string { return shown(text, nameRunes) },
	"message":  func(text string) string { return shown(text, messageRunes) },
	"sentence": func(text string) string { return phrase.Capital(shown(text, messageRunes)) },
	"count":    count[int],
	"count64":  count[int64],
	"plural":   phrase.Plural,
	"cost":     readable,
	"words":    func(name string) string { return strings.ReplaceAll(name, "_", " ") },
	"roughly":  roughly,
	"span":     span,
	"ms":       milliseconds,
	"ago":      humanize.Time,
	"clock":    func(t time.Time) string { return t.Local().Format("Mon 2 Jan, 15:04 MST") },
	"moment":   jobs.Moment,
	"bytes":    func(size int64) string { return humanize.IBytes(uint64(size)) },
	"next":     func(n int) int { return n + 1 },
	"previous": func(n int) int { return n - 1 },
}

// shown cuts users' text short, and spells out the characters that could hide or reorder what is near it.
func shown(text string, runes int) string {
	if utf8.RuneCountInString(text) > runes {
		text = fmt.Sprintf("%.*s…", runes, text)
	}
	return phrase.Printable(text)
}

func count[N int | int64](n N) string { return humanize.Comma(int64(n)) }

// rounded keeps three digits, or all those before the point.
func rounded(x float64) string {
	if size := math.Abs(x); 100 <= size && size < 1e12 {
		return count(int64(math.Round(x)))
	}
	return strconv.FormatFloat(x, 'g', 3, 64)
}

// roughCost is for scales and summaries, where a cost's every digit would be noise.
func roughCost(x float64, durations bool) string {
	if durations && math.Abs(x) >= 60 {
		return phrase.Cost(math.Round(x), true)
	} else if durations {
		return rounded(x) + " s"
	}
	return rounded(x)
}

func milliseconds(ms float64) string {
	switch {
	case ms < 1:
		return rounded(ms*1000) + " µs"
	case ms < 1000:
		return rounded(ms) + " ms"
	}
	return rounded(ms/1000) + " s"
}

func span(d time.Duration) string {
	switch seconds := int(d.Round(time.Second).Seconds()); {
	case d < time.Second:
		return milliseconds(float64(d) / float64(time.Millisecond))
	case seconds < 60:
		return fmt.Sprintf("%d s", seconds)
	case seconds < 3600:
		return fmt.Sprintf("%d min %d s", seconds/60, seconds%60)
	default:
		return fmt.Sprintf("%d h %d min", seconds/3600, seconds/60%60)
	}
}

func rowLabel(job *model.Job, row int) string {
	return shown(job.RowLabel(int32(row)), nameRunes)
}

func columnLabel(job *model.Job, column int) string {
	return shown(job.ColumnLabel(int32(column)), nameRunes)
}

// readable rounds a cost to two decimals, or to three digits if it is under 1. Downloads have every digit.
func readable(x float64, durations bool) string {
	size := math.Abs(x)
	switch {
	case size >= 1e15 || math.IsNaN(x):
	case size < 1:
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	case durations && size >= 60:
		x = math.Round(x)
	default:
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'f', 2, 64), 64)
		if size >= 10_000 {
			return humanize.Commaf(x)
		}
	}
	return phrase.Cost(x, durations)
}

// roughly makes a cost that is already in words readable, if it is a plain number.
func roughly(cost string) string {
	if x, err := strconv.ParseFloat(cost, 64); err == nil {
		return readable(x, false)
	}
	return cost
}
