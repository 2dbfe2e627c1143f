package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"assignq/internal/store"
)

// BatchArgument names a batch, by default the newest.
type BatchArgument struct {
	Batch batchReference `arg:"" optional:"" default:"last" help:"A batch's id or name, or last (the default) for the newest."`
}

// batchReference is a batch's id, "last" for the newest, or else a batch's name.
type batchReference string

const listHint = "`assignq batches` lists them"

func (r batchReference) find(ctx context.Context, db *store.Store) (store.Batch, error) {
	if r == "last" {
		return newestBatch(ctx, db)
	}
	id, err := strconv.ParseInt(string(r), 10, 64)
	if err != nil {
		return r.findByName(ctx, db, fmt.Errorf("there is no batch %q: give an id, a name or \"last\"; %s",
			string(r), listHint))
	}
	batch, err := db.Batch(ctx, id)
	if !errors.Is(err, store.ErrNotFound) {
		return batch, err
	}
	batch, err = r.findByName(ctx, db, fmt.Errorf("%w; %s", err, listHint))
	if err == nil {
		say("No batch has the id %d, so it is taken for the name of batch %d.", id, batch.ID)
	}
	return batch, err
}

// findByName takes the newest of several, as a nightly batch keeps its name.
func (r batchReference) findByName(ctx context.Context, db *store.Store, missing error) (store.Batch, error) {
	if r == "" {
		return store.Batch{}, missing
	}
	batches, err := db.Batches(ctx, store.BatchPage{Name: strings.ToValidUTF8(string(r), "?"), Size: 2})
	switch {
	case err != nil:
		return store.Batch{}, err
	case len(batches) == 0:
		return store.Batch{}, missing
	case len(batches) > 1:
		say("Several batches are named %q. This is the newest, batch %d.", string(r), batches[0].ID)
	}
	return batches[0], nil
}

func newestBatch(ctx context.Context, db *store.Store) (store.Batch, error) {
	batches, err := db.Batches(ctx, store.BatchPage{Size: 1})
	if err != nil {
		return store.Batch{}, err
	}
	if len(batches) == 0 {
		return store.Batch{}, errors.New("there are no batches yet: `assignq run FILE` makes one")
	}
	return batches[0], nil
}
