package cli

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"assignq/internal/store"
)

// batchReference is a batch's id, or "last" for the newest.
type batchReference string

func (r batchReference) find(ctx context.Context, db *store.Store) (store.Batch, error) {
	if r == "last" {
		batches, err := db.Batches(ctx, store.BatchPage{Size: 1})
		if err != nil {
			return store.Batch{}, err
		}
		if len(batches) == 0 {
			return store.Batch{}, errors.New("there are no batches yet: `assignq run FILE` makes one")
		}
		return batches[0], nil
	}
	id, err := strconv.ParseInt(string(r), 10, 64)
	if err != nil {
		return store.Batch{}, fmt.Errorf("there is no batch %q: give a number from `assignq batches`, or \"last\"", string(r))
	}
	return db.Batch(ctx, id)
}
