package jobs

import (
	"context"
	"fmt"
	"slices"
	"time"

	"assignq/internal/store"
)

const (
	// dispatchInterval bounds the wait for a batch that falls due, or whose notification was lost.
	dispatchInterval = time.Second
	// dispatchRest lets one top-up replace several quick chunks.
	dispatchRest = 3 * time.Millisecond
)

// dispatch tops up the window of chunks in Redis with those that fit in memory, and returns those it sent.
// If it dies between Postgres and Redis, the recoverer finds the tasks missing.
func (s *Service) dispatch(ctx context.Context, memory int64) ([]store.QueuedChunk, error) {
	chunks, err := s.Store.QueueChunks(ctx, memory)
	if err != nil {
		return nil, fmt.Errorf("pick chunks to queue: %w", err)
	}
	slices.SortFunc(chunks, func(a, b store.QueuedChunk) int { return int(a.ID - b.ID) })
	for k, chunk := range chunks {
		if err := s.Queue.enqueue(ctx, chunkTask{ChunkID: chunk.ID, Generation: chunk.Generation}, chunk.Priority); err != nil {
			for _, unsent := range chunks[k:] {
				_, _ = s.Store.UnqueueChunk(ctx, unsent.ID, unsent.Generation) // or else the recoverer will
			}
			return chunks[:k], fmt.Errorf("send a chunk to Redis: %w", err)
		}
	}
	return chunks, nil
}

// runDispatcher keeps the window full as chunks are taken and batches arrive.
func (w *worker) runDispatcher(ctx context.Context) {
	trouble := outage{log: w.Log, what: "queueing"}
	var pause backoff
	for {
		attempt, cancel := context.WithTimeout(ctx, attemptTimeout)
		queued, err := w.dispatch(attempt, w.config.Memory)
		cancel()
		for _, chunk := range queued {
			w.openLanes(chunkQueue(chunk.Priority))
		}
		trouble.note(ctx, err)
		if err != nil {
			if !pause.wait(ctx) {
				return
			}
			continue
		}
		pause = backoff{}
		if !sleep(ctx, dispatchRest, nil) || !sleep(ctx, dispatchInterval, w.topUp) {
			return
		}
	}
}
