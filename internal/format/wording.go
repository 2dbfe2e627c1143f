package format

import (
	"net/url"
	"strings"
)

// Wording says how a door's users would set an option, such as "grid_names", to a value, such as
// "rows". With an empty value it only names the option. Messages use it wherever they give advice.
type Wording func(option, value string) string

// AsFlag is the wording of the command line, and the default: --grid-names rows.
func AsFlag(option, value string) string {
	flag := "--" + strings.ReplaceAll(option, "_", "-")
	switch {
	case value == "":
		return flag
	case strings.ContainsFunc(value, func(c rune) bool { return c < 0x80 && !strings.ContainsRune(safeInShell, c) }):
		return flag + " '" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
	return flag + " " + value
}

const safeInShell = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=,.:/@%"

// AsQuery is the wording of HTTP: grid_names=rows.
func AsQuery(option, value string) string {
	if value == "" {
		return "the option " + option
	}
	return option + "=" + strings.NewReplacer("%2C", ",", "%3A", ":", "%3D", "=").Replace(url.QueryEscape(value))
}
