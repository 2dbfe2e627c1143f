package webhook

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"testing"
	"time"

	"assignq/internal/store"
)

func TestRetryAfterIsHonouredWithinADay(t *testing.T) {
	s := newScene(t)
	s.startCourier(loopback)
	for header, want := range map[string]time.Duration{
		"3600": time.Hour, time.Now().Add(2 * time.Hour).UTC().Format(http.TimeFormat): 2 * time.Hour, "99999999999999999999": maxRetryAfter,
	} {
		delivery := s.awaitOutcome(s.endedBatch(s.key, "/busy?after="+url.QueryEscape(header)), store.DeliveryPending, "429")
		if wait := time.Until(delivery.DueAt); (want - wait).Abs() > 5*time.Minute {
			t.Errorf("Retry-After: %s gave a wait of %v", header, wait)
		}
	}
	for _, header := range []string{"", "soon", "-5", "1.5"} {
		if wait := retryAfter(header); wait != 0 {
			t.Errorf("Retry-After: %s gave a wait of %v", header, wait)
		}
	}
}

// dueBatch submits two jobs from SQL.
func (s *scene) dueBatch(due string) int64 {
	var id int64
	_, err := fmt.Sscan(s.SQL(s.T, `SELECT assignq.submit_batch('{"costs":[[1]]}', '{"webhook":"`+s.url+`/ok","due":"`+due+`"}') FROM generate_series(1, 2)`), &id)
	s.must(err)
	return id
}

func (s *scene) expectEvent(kind, state, lateness string) {
	s.Helper()
	m := s.next()
	if m.Type != kind || m.Data.State != state || m.Data.Lateness != lateness || (m.Data.FinishedAt != nil) != (state == "canceled") {
		s.Fatalf("got %+v, want %s of a batch that is %s and %s", m.event, kind, state, lateness)
	}
}

func TestABatchOnCourseToBeLateIsToldOnce(t *testing.T) {
	s := newScene(t)
	s.dueBatch("9h")
	id := s.dueBatch("1h")
	s.startCourier(loopback)
	s.startCourier(loopback)
	s.SQL(t, "UPDATE assignq.batches SET started_at = now() - interval '2 hours', optimal = 1")
	s.expectEvent("batch.late", "running", store.AtRisk)

	s.SQL(t, "UPDATE assignq.batches SET due_at = now(), optimal = 0 WHERE id = 2")
	s.must(s.Store.AddLateDeliveries(t.Context()))
	_, err := s.Cancel(t.Context(), id)
	s.must(err)
	s.expectEvent("batch.canceled", "canceled", store.Late)
	s.ExpectSQL(t, "SELECT batch_id, late FROM assignq.webhook_deliveries ORDER BY id", "2|t\n2|f")
}

func TestABatchThatEndsLateUnseenIsStillTold(t *testing.T) {
	s := newScene(t)
	id := s.dueBatch("2020-01-01 UTC")
	_, err := s.Cancel(t.Context(), id)
	s.must(err)
	Attend(t.Context(), s.Store, loopback, s.Service.Log, id)()
	if types := []string{s.next().Type, s.next().Type}; !slices.Contains(types, "batch.late") || !slices.Contains(types, "batch.canceled") {
		t.Fatalf("the events are %v", types)
	}
}

func TestAStandInTakesOnlyKeylessDeliveriesThatOthersLeft(t *testing.T) {
	s := newScene(t)
	s.endedBatch(s.key, "/ok")
	left, fresh := s.endedBatch(store.Key{}, "/ok"), s.endedBatch(store.Key{}, "/ok")
	s.SQL(t, fmt.Sprint("UPDATE assignq.webhook_deliveries SET due_at = now() - interval '2 hours' WHERE batch_id <> ", fresh))
	scope := store.DeliveryScope{Keyless: true, Overdue: time.Hour}
	for _, want := range []int64{left, 0} {
		if delivery, _ := s.Store.ClaimDelivery(t.Context(), scope, lease, nil); delivery.Batch.ID != want {
			t.Fatalf("took the delivery of batch %d, want %d", delivery.Batch.ID, want)
		}
	}
}
