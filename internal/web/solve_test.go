package web_test

import (
	"net/http"
	"testing"
)

func TestARepeatedFieldOfTheFormIsRefused(t *testing.T) {
	newSite(t).operator().solve("cells", "1,2\n3,4\n", "objective", "min_sum", "objective", "max_sum").
		is(http.StatusBadRequest).says("objective is given more than once")
}
