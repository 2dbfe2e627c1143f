package phrase

import (
	"errors"
	"fmt"
)

// Message is a text for users, with the options that it names. A door can thus point at the options that
// would mend a fault without searching the text. A Message serves as an error too.
type Message struct {
	Text string
	// Options has names such as grid_names, whatever the text calls them.
	Options []string
}

func (m Message) Error() string { return m.Text }

// Or returns the message, or the other if it is empty.
func (m Message) Or(other Message) Message {
	if m.Text == "" {
		return other
	}
	return m
}

// Compose is fmt.Sprintf, but keeps the options of each argument that is a Message or wraps one.
func Compose(format string, args ...any) Message {
	m := Message{Text: fmt.Sprintf(format, args...)}
	for _, arg := range args {
		if err, ok := arg.(error); ok {
			m.Options = append(m.Options, OptionsIn(err)...)
		}
	}
	return m
}

// OptionsIn returns the options that an error names.
func OptionsIn(err error) []string {
	m, _ := errors.AsType[Message](err)
	return m.Options
}
