package field

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"assignq/internal/decimal"
	"assignq/internal/model"
	"assignq/internal/phrase"
	"assignq/internal/problem"
	"assignq/internal/roster"
)

// A boolean is true or false. A flag without a value is true.
type boolean func(*model.Job) *bool

func (k boolean) Read(s *Stated, name string, in Reader) error {
	return state(s, name, k, in.Boolean(name))
}

func (k boolean) Parse(s *Stated, name string, label phrase.Message, text string) error {
	on, err := strconv.ParseBool(cmp.Or(text, "true"))
	if err != nil {
		return phrase.Compose("%s must be true or false, not %s", label, phrase.Quote(text))
	}
	return state(s, name, k, on)
}

func (k boolean) Given(j *model.Job) bool                    { return *k(j) }
func (k boolean) AppendJSON(dst []byte, j *model.Job) []byte { return strconv.AppendBool(dst, *k(j)) }
func (boolean) Encode(Encoder, *model.Job)                   {} // the tag says it all
func (k boolean) Decode(_ Decoder, j *model.Job)             { *k(j) = true }

// A count is a whole number, 0 by default.
type count func(*model.Job) *int

func (k count) Read(s *Stated, name string, in Reader) error {
	return state(s, name, k, int(in.Count(name)))
}

func (k count) Parse(s *Stated, name string, label phrase.Message, text string) error {
	n, err := strconv.Atoi(text)
	if err != nil {
		return phrase.Compose("%s must be a whole number, not %s", label, phrase.Quote(text))
	}
	return state(s, name, k, n)
}

func (k count) Given(j *model.Job) bool                    { return *k(j) != 0 }
func (k count) AppendJSON(dst []byte, j *model.Job) []byte { return appendInt(dst, *k(j)) }
func (k count) Encode(e Encoder, j *model.Job)             { e.Count(*k(j)) }
func (k count) Decode(d Decoder, j *model.Job)             { *k(j) = d.Below(math.MaxInt32) }

// A number is a finite cost, or nil. As an option, the word none removes it.
type number func(*model.Job) **float64

func (k number) Read(s *Stated, name string, in Reader) error {
	return state(s, name, k, new(in.Finite(name)))
}

func (k number) Parse(s *Stated, name string, label phrase.Message, text string) error {
	switch x, verdict := decimal.Parse([]byte(text)); {
	case text == "":
		return nil
	case text == "none":
		return state(s, name, k, nil)
	case verdict > decimal.Rounded:
		return phrase.Compose("%s must be a finite number, not %s", label, phrase.Quote(text))
	default:
		return state(s, name, k, &x)
	}
}

func (k number) amount(j *model.Job) string                 { return phrase.Cost(**k(j), j.Durations) }
func (k number) Given(j *model.Job) bool                    { return *k(j) != nil }
func (k number) AppendJSON(dst []byte, j *model.Job) []byte { return phrase.AppendNumber(dst, **k(j)) }
func (k number) Encode(e Encoder, j *model.Job)             { e.Float(**k(j)) }
func (k number) Decode(d Decoder, j *model.Job)             { *k(j) = new(d.Float()) }

// A duration is written as ParseDuration takes it. An option of 0 is the same as none.
type duration func(*model.Job) *time.Duration

func (k duration) Read(s *Stated, name string, in Reader) error {
	length, err := ParseDuration(string(in.Label(name)))
	if err != nil {
		return fmt.Errorf("%s %w", name, err)
	}
	return state(s, name, k, length)
}

func (k duration) Parse(s *Stated, name string, label phrase.Message, text string) error {
	switch length, err := ParseDuration(text); {
	case err != nil:
		return phrase.Compose("%s %v", label, err)
	case length > 0:
		return state(s, name, k, length)
	}
	return nil
}

func (k duration) AppendJSON(dst []byte, j *model.Job) []byte {
	return phrase.AppendJSONString(dst, k(j).String())
}

func (k duration) amount(j *model.Job) string     { return k(j).String() }
func (k duration) Given(j *model.Job) bool        { return *k(j) > 0 }
func (k duration) Encode(e Encoder, j *model.Job) { e.Count(int(*k(j))) }
func (k duration) Decode(d Decoder, j *model.Job) { *k(j) = time.Duration(d.Below(math.MaxInt)) }

// ParseDuration reads a duration such as 1m30s, or a number of seconds.
func ParseDuration(text string) (time.Duration, error) {
	limit, err := time.ParseDuration(strings.ReplaceAll(strings.ToLower(text), " ", ""))
	if seconds, notNumber := strconv.ParseFloat(text, 64); notNumber == nil && seconds >= 0 && seconds < 9e9 {
		limit, err = time.Duration(math.Ceil(seconds*float64(time.Second))), nil
	}
	if err != nil || limit < 0 {
		return 0, fmt.Errorf(`must be a duration such as "90s" or "1h30m", not %s`, phrase.Quote(text))
	}
	return limit, nil
}

// A word is one of some names, by default the first. A job holds its index.
type word[T ~uint8] struct {
	names []string
	in    func(*model.Job) *T
	// setters has one for each name, so that reading a word allocates nothing.
	setters []func(*model.Job)
}

func wordOf[T ~uint8](names []string, in func(*model.Job) *T) Kind {
	k := &word[T]{names: names, in: in}
	for index := range names {
		k.setters = append(k.setters, func(j *model.Job) { *in(j) = T(index) })
	}
	return k
}

func (k *word[T]) Read(s *Stated, name string, in Reader) error {
	return k.take(s, name, in.Label(name))
}

func (k *word[T]) Parse(s *Stated, name string, _ phrase.Message, text string) error {
	if text == "" {
		return nil
	}
	return k.take(s, name, []byte(text))
}

func (k *word[T]) take(s *Stated, name string, text []byte) error {
	index, err := findWord(name, text, k.names)
	if err == nil {
		s.values = append(s.values, value{name, k.setters[index]})
	}
	return err
}

func (k *word[T]) AppendJSON(dst []byte, j *model.Job) []byte {
	return phrase.AppendJSONString(dst, k.names[*k.in(j)])
}

func (k *word[T]) choices() []string              { return k.names }
func (k *word[T]) Given(j *model.Job) bool        { return *k.in(j) != 0 }
func (k *word[T]) Encode(e Encoder, j *model.Job) { e.Count(int(*k.in(j))) }
func (k *word[T]) Decode(d Decoder, j *model.Job) { *k.in(j) = T(d.Below(len(k.names))) }

// findWord returns a word's index. The word may be in any letter case, and have - or a space for _.
func findWord(name string, text []byte, choices []string) (int, error) {
	index := slices.IndexFunc(choices, func(choice string) bool { return choice == string(text) })
	if index < 0 {
		plain := strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(strings.TrimSpace(string(text))))
		index = slices.Index(choices, plain)
	}
	if index < 0 {
		return 0, fmt.Errorf("unknown %s %s: use %s", name, phrase.Quote(string(text)), phrase.OneOf(choices))
	}
	return index, nil
}

// A load is a number of pairs for each line of a side.
type load roster.Bound

func (k load) in(j *model.Job) *[]int32 { return roster.Bound(k).In(&j.Loads) }

func (k load) Given(j *model.Job) bool { return *k.in(j) != nil }

func (k load) Read(_ *Stated, name string, in Reader) error {
	in.Load(name, roster.Bound(k))
	return nil
}

func (k load) Parse(s *Stated, _ string, label phrase.Message, text string) (err error) {
	if text != "" {
		s.Loads[k], err = roster.ParseLoad(label, roster.Bound(k), SplitList(text))
	}
	return err
}

func (k load) AppendJSON(dst []byte, j *model.Job) []byte {
	return appendList(dst, *k.in(j), func(dst []byte, n int32) []byte {
		if n == problem.NoLimit {
			return append(dst, "null"...)
		}
		return appendInt(dst, n)
	})
}

func (k load) Encode(e Encoder, j *model.Job) {
	for _, n := range *k.in(j) {
		e.Count(int(n))
	}
}

func (k load) Decode(d Decoder, j *model.Job) {
	loads := make([]int32, d.Bounded(j.Lines(roster.Bound(k).Side())))
	for line := range loads {
		loads[line] = int32(d.Below(problem.NoLimit + 1))
	}
	*k.in(j) = loads
}

// SplitList splits an option's text at each comma that has no backslash before it.
func SplitList(text string) []string {
	items := strings.Split(strings.ReplaceAll(text, `\,`, "\x00"), ",")
	for k, item := range items {
		items[k] = strings.ReplaceAll(item, "\x00", ",")
	}
	return items
}

// Pairs is the kind of a list of cells. An empty list is not the same as none.
type Pairs struct {
	In func(*model.Job) *[]problem.Cell
	// Outdated is set if the pairs may name lines that the job no longer has. Those pairs are dropped.
	Outdated bool
	// stated is needed only by a field that has a flag.
	stated func(*Stated) *namedPairs
}

// Given implements Kind.
func (k *Pairs) Given(j *model.Job) bool { return *k.In(j) != nil }

// Read implements Kind.
func (k *Pairs) Read(_ *Stated, name string, in Reader) error {
	in.Pairs(name, k)
	return nil
}

// Parse takes one pair, written as ROW=COLUMN.
func (k *Pairs) Parse(s *Stated, _ string, label phrase.Message, text string) error {
	pairs := k.stated(s)
	pairs.label, pairs.texts = label, append(pairs.texts, text)
	return nil
}

// AppendJSON implements Kind.
func (k *Pairs) AppendJSON(dst []byte, j *model.Job) []byte {
	return appendList(dst, *k.In(j), func(dst []byte, cell problem.Cell) []byte {
		return append(appendInt(append(appendInt(append(dst, '['), cell.Row), ','), cell.Column), ']')
	})
}

// Encode implements Kind.
func (k *Pairs) Encode(e Encoder, j *model.Job) {
	e.Count(len(*k.In(j)))
	for _, cell := range *k.In(j) {
		e.Count(int(cell.Row))
		e.Count(int(cell.Column))
	}
}

// Decode implements Kind.
func (k *Pairs) Decode(d Decoder, j *model.Job) {
	cells := make([]problem.Cell, d.Bounded(d.Below(math.MaxInt)))
	for n := range cells {
		cells[n] = problem.Cell{Row: int32(d.Below(j.Rows)), Column: int32(d.Below(j.Columns))}
	}
	*k.In(j) = cells
}

func appendKey(dst []byte, key string) []byte {
	return append(append(append(dst, `,"`...), key...), `":`...)
}

func appendInt[N int | int32](dst []byte, n N) []byte { return strconv.AppendInt(dst, int64(n), 10) }

func appendList[T any](dst []byte, items []T, appendItem func([]byte, T) []byte) []byte {
	dst = append(dst, '[')
	for _, item := range items {
		dst = append(appendItem(dst, item), ',')
	}
	return closeList(dst)
}

// closeList ends a list whose every item was followed by a comma.
func closeList(dst []byte) []byte {
	if dst[len(dst)-1] == ',' {
		dst = dst[:len(dst)-1]
	}
	return append(dst, ']')
}
