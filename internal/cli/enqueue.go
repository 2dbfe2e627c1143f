package cli

import (
	"context"
	"fmt"
	"os"
)

type enqueueProgram struct {
	Globals
	Wait bool `group:"Batch" help:"Return once every job has a result. On the embedded stack, also solve them."`
	BatchFlags
	InputFlags
}

func (p *enqueueProgram) Run(ctx context.Context) error {
	sources, err := p.sources(ctx)
	if err != nil || p.DryRun {
		return err
	}
	need := needs{queue: mayQueue, limits: p.Reading.Limits}
	if p.Wait {
		need.queue, need.connections = queueIfEmbedded, WorkFlags{}.concurrency()
	}
	s, err := connect(ctx, need)
	if err != nil {
		return err
	}
	defer s.Close()
	receipt, err := p.submit(ctx, s, &p.InputFlags, sources)
	if err != nil {
		return err
	}
	batch := &receipt.Batch
	if _, err := fmt.Println(batch.ID); err != nil {
		return err
	}
	sayInvalid(&receipt)
	if s.stack == nil && receipt.QueueError != nil {
		say("Batch %d is stored, but Redis did not take it (%v). It will run later, once Redis is back.", batch.ID,
			receipt.QueueError)
	}
	if p.Wait && s.stack != nil {
		defer p.attend(ctx, s, batch)()
	}
	if p.Wait {
		return s.awaitAndSummarise(ctx, batch, os.Stderr)
	}
	s.sayIfUnattended(ctx, batch)
	return nil
}
