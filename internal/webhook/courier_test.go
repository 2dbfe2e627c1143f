package webhook

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"strings"
	"sync"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
	"assignq/internal/testbed"
)

func TestMain(m *testing.M) { testbed.Main(m) }

var loopback = Guard{Allowed: []netip.Prefix{netip.MustParsePrefix("127.0.0.1/32")}}

type message struct {
	id string
	event
}

// scene has a receiver on loopback, which checks each signature and answers as its path says.
type scene struct {
	*testing.T
	*testbed.Bed
	key      store.Key
	url      string
	received chan message
}

func newScene(t *testing.T) *scene {
	t.Parallel()
	s := &scene{T: t, Bed: testbed.New(t), received: make(chan message, 100)}
	s.Service.Log = slog.New(slog.DiscardHandler)
	s.key = s.newKey()
	s.SQL(t, "UPDATE assignq.installation SET webhook_secret = '"+s.key.WebhookSecret+"'")
	verifier, err := standardwebhooks.NewWebhook(s.key.WebhookSecret)
	s.must(err)
	receiver := httptest.NewServer(http.HandlerFunc(func(out http.ResponseWriter, request *http.Request) {
		body, err := io.ReadAll(request.Body)
		if err != nil || request.URL.Path == "/hang" {
			<-request.Context().Done()
			return
		}
		m := message{id: request.Header.Get("webhook-id")}
		if err := errors.Join(verifier.Verify(body, request.Header), json.Unmarshal(body, &m.event)); err != nil {
			t.Errorf("%s: %v", body, err)
		}
		s.received <- m
		out.Header().Set("Location", "/ok")
		out.Header().Set("Retry-After", request.URL.Query().Get("after"))
		out.WriteHeader(map[string]int{"/ok": 204, "/busy": 429, "/moved": 307, "/gone": 410, "/broken": 500}[request.URL.Path])
	}))
	t.Cleanup(receiver.Close)
	s.url = receiver.URL
	return s
}

func (s *scene) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

func (s *scene) newKey() store.Key {
	key, _, err := s.Store.CreateKey(s.Context(), store.NewKey{Name: "test"})
	s.must(err)
	return key
}

// endedBatch ends a batch by canceling it, which needs no worker.
func (s *scene) endedBatch(key store.Key, path string) int64 {
	open := func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(`{"costs":[[1]]}`)), nil }
	receipt, err := s.Submit(s.Context(), jobs.Submission{
		NewBatch: store.NewBatch{Source: store.SourceHTTP, KeyID: key.ID, WebhookURL: s.url + path}, Sources: []format.Source{{Open: open}},
	})
	s.must(err)
	_, err = s.Cancel(s.Context(), receipt.Batch.ID)
	s.must(err)
	return receipt.Batch.ID
}

func (s *scene) startCourier(guard Guard) {
	ctx, cancel := context.WithCancel(s.Context())
	var running sync.WaitGroup
	running.Go(func() { Deliver(ctx, s.Store, guard, s.Service.Log) })
	s.Cleanup(func() { cancel(); running.Wait() })
}

func (s *scene) next() message {
	s.Helper()
	select {
	case m := <-s.received:
		return m
	case <-time.After(time.Minute):
		s.Fatal("no webhook came")
		return message{}
	}
}

// awaitOutcome waits until a batch's first delivery is in a state, with an outcome that holds the words.
func (s *scene) awaitOutcome(batchID int64, state, words string) store.DeliveriesRow {
	s.Helper()
	for deadline := time.Now().Add(time.Minute); ; time.Sleep(10 * time.Millisecond) {
		rows, err := s.Store.Deliveries(s.Context(), batchID)
		s.must(err)
		if rows[0].State == state && strings.Contains(rows[0].Outcome, words) {
			return rows[0]
		}
		if time.Now().After(deadline) {
			s.Fatalf("the delivery is %+v, not %s with %q", rows[0], state, words)
		}
	}
}

func TestEachEndIsToldAsItWas(t *testing.T) {
	s := newScene(t)
	id := s.endedBatch(s.key, "/ok")
	_, _, err := s.Retry(t.Context(), id)
	s.must(err)
	s.startCourier(loopback)
	first := s.next()
	if first.Type != "batch.canceled" || first.Data.State != "canceled" || first.Data.Counts.Canceled != 1 || first.Data.FinishedAt == nil {
		t.Errorf("after the batch was reopened, its first end was told as %+v", first)
	}
	s.StartWorker(t)
	if second := s.next(); second.Type != "batch.done" || second.Data.Counts.Optimal != 1 || second.id == first.id {
		t.Errorf("the second end was told as %+v", second)
	}
}

func TestSeveralCouriersSendEachOnce(t *testing.T) {
	s := newScene(t)
	var ids []int64
	for range 20 {
		ids = append(ids, s.endedBatch(s.key, "/ok"))
	}
	for range 3 {
		s.startCourier(loopback)
	}
	for _, id := range ids {
		s.awaitOutcome(id, store.DeliveryDelivered, "204")
	}
	if len(s.received) != len(ids) {
		t.Errorf("%d webhooks came for %d batches", len(s.received), len(ids))
	}
}

func TestFailureIsTriedAgainUntilTheLastAttempt(t *testing.T) {
	s := newScene(t)
	id := s.endedBatch(s.key, "/broken")
	s.startCourier(loopback)
	if first, second := s.next(), s.next(); first.id != second.id {
		t.Errorf("the attempts have the ids %s and %s", first.id, second.id)
	}
	s.SQL(t, fmt.Sprintf("UPDATE assignq.webhook_deliveries SET attempts = %d, due_at = now()", len(retryDelays)))
	s.awaitOutcome(id, store.DeliveryAbandoned, "500")
}

func TestDeliveriesThatDoNotArrive(t *testing.T) {
	s := newScene(t)
	revoked := s.newKey()
	moved, gone, orphan := s.endedBatch(s.key, "/moved"), s.endedBatch(s.key, "/gone"), s.endedBatch(revoked, "/ok")
	s.must(s.Store.RevokeKey(t.Context(), revoked.ID))
	s.startCourier(loopback)
	s.awaitOutcome(moved, store.DeliveryPending, "307")
	s.awaitOutcome(gone, store.DeliveryAbandoned, "410")
	s.awaitOutcome(orphan, store.DeliveryAbandoned, "revoked")
}

func TestLoopbackIsRefusedAtDialTime(t *testing.T) {
	s := newScene(t)
	id := s.endedBatch(s.key, "/ok")
	s.startCourier(Guard{})
	if row := s.awaitOutcome(id, store.DeliveryPending, "--webhook-allow"); len(s.received) > 0 || strings.Contains(row.Outcome, "127.0.0.1") {
		t.Errorf("%d webhooks came, and the outcome is %q", len(s.received), row.Outcome)
	}
	if newClient(Guard{}).Transport.(*http.Transport).Proxy != nil {
		t.Error("a proxy would dial for us, past the guard")
	}
}

func TestDeadCouriersLeaseRunsOut(t *testing.T) {
	s := newScene(t)
	id := s.endedBatch(s.key, "/ok")
	stale, err := s.Store.ClaimDelivery(t.Context(), store.DeliveryScope{}, 0, nil)
	s.must(err)
	_, err = s.Store.ClaimDelivery(t.Context(), store.DeliveryScope{}, time.Hour, nil)
	s.must(err)
	if _, err := s.Store.ClaimDelivery(t.Context(), store.DeliveryScope{}, time.Hour, nil); !errors.Is(err, store.ErrNotFound) {
		t.Errorf("claiming a leased delivery: %v", err)
	}
	s.must(s.Store.SettleDelivery(t.Context(), &stale, store.DeliveryAbandoned, "late", 0))
	if row := s.awaitOutcome(id, store.DeliveryPending, ""); row.Attempts != 2 {
		t.Errorf("the delivery is %+v", row)
	}
}

func TestSlowReceiverHoldsUpOnlyItsOwnKey(t *testing.T) {
	s := newScene(t)
	slow := s.newKey()
	var waiting int64
	for range slotsPerKey + 1 {
		waiting = s.endedBatch(slow, "/hang")
	}
	other := s.endedBatch(s.key, "/ok")
	// One round alone, since a later one would rightly use the slots of attempts that had timed out.
	c := newCourier(s.Store, loopback, s.Service.Log, store.DeliveryScope{})
	t.Cleanup(c.attempts.Wait)
	s.must(c.startDue(t.Context()))
	s.awaitOutcome(other, store.DeliveryDelivered, "204")
	if row := s.awaitOutcome(waiting, store.DeliveryPending, ""); row.Attempts != 0 {
		t.Errorf("the slow key had more than %d attempts under way", slotsPerKey)
	}
}
