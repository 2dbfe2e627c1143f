package cli

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"assignq/internal/format"
)

func parseInput(args ...string) (format.Options, error) {
	var grammar struct{ InputFlags }
	addProblemFlags(reflect.ValueOf(&grammar).Elem())
	_, err := kong.Must(&grammar).Parse(args)
	return grammar.Reading, err
}

func TestFlagsBecomeAsks(t *testing.T) {
	got, err := parseInput("--partial=false", "--explain", "--alternatives=0", "--time-limit=90s", "--max-cost=-2",
		"--pin=Lee, Al=weld", "--pin=Bo=paint", "--row-max=")
	want := format.Asks{"partial": {"false"}, "explain": {"true"}, "alternatives": {"0"}, "time_limit": {"1m30s"},
		"max_cost": {"-2"}, "pin": {"Lee, Al=weld", "Bo=paint"}}
	if err != nil || !reflect.DeepEqual(got.Asks, want) {
		t.Errorf("got %v, %v", got.Asks, err)
	}
}

func TestEverySettingIsAFlagThatRefusesNonsense(t *testing.T) {
	freeText := []string{"sheet", "ignore", "pin", "forbid", "job_id", "fields"}
	for _, setting := range format.Settings() {
		_, err := parseInput(format.AsFlag(setting.Name, "") + "=?!")
		if (err == nil) != slices.Contains(freeText, setting.Name) || err != nil && strings.Contains(err.Error(), "unknown flag") {
			t.Errorf("the flag for %s gave %v", setting.Name, err)
		}
	}
	for _, args := range []string{"--partial --unassigned-cost=1", "--objective=minimax --unassigned-cost=1",
		"--column-capacity=1.5", "--column-capacity=1 --column-max=1", "--max-jobs=-1"} {
		if _, err := parseInput(strings.Fields(args)...); err == nil {
			t.Errorf("%s was accepted", args)
		}
	}
}
