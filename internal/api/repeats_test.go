package api_test

import (
	"net/http"
	"strings"
	"testing"

	"assignq/internal/gate"
)

func TestARepeatedOptionIsNotDroppedInSilence(t *testing.T) {
	s := newSite(t, gate.Config{})
	s.post("/v1/batches?objective=min_sum&objective=max_sum", problems(1)).is(http.StatusBadRequest, "more than once")
	request := s.request(http.MethodPost, "/v1/batches", strings.NewReader(problems(1)), "Idempotency-Key", "a")
	request.Header.Add("Idempotency-Key", "b")
	if warning := s.send(request).is(http.StatusAccepted).header.Get("Warning"); !strings.Contains(warning, "Idempotency-Key") {
		t.Errorf("the warning is %q", warning)
	}
}
