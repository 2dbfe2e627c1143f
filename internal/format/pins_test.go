package format

import (
	"strings"
	"testing"
)

func TestAPinOutsideTheChoicesSaysSo(t *testing.T) {
	for settings, want := range map[string]string{
		"pin=Bo=Chess":             "Bo is pinned to Chess, but that pair is forbidden: it is not among their choices",
		"pin=Ana=Choir max_cost=1": "Ana is pinned to Choir, but that pair is forbidden",
	} {
		if j := readAll(t, options(t, settings), source("f", form))[0]; !strings.HasSuffix(j.Error, want) {
			t.Errorf("%s: %s", settings, j.Error)
		}
	}
}
