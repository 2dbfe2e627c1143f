package gate

import (
	"context"
	"errors"
	"net/http"
	"slices"

	"assignq/internal/jobs"
	"assignq/internal/store"
)

// smallUploadBytes is the most plain input that is parsed without waiting behind large uploads.
const smallUploadBytes = 1 << 20

// Submit parses and stores a submission whose sources are parts of the upload, once there is room
// to. It sets the submission's key and source. The limits are those of the submission's options.
func (g *Gate) Submit(ctx context.Context, upload *Upload, submission jobs.Submission) (receipt jobs.Receipt, err error) {
	submission.KeyID, submission.Source, submission.RawDigest = upload.key.ID, store.SourceHTTP, upload.Digest
	lane := g.small
	if upload.spool.size > smallUploadBytes || slices.ContainsFunc(upload.Parts, func(p Part) bool { return p.packed }) {
		lane = g.large
	}
	err = lane.run(ctx, upload.key.ID, func() (err error) {
		receipt, err = g.Service.Submit(ctx, submission)
		return err
	})
	if errors.Is(err, jobs.ErrStrict) {
		refusal := Refuse(http.StatusUnprocessableEntity, "invalid_jobs", "%v; invalid jobs: %d", err, receipt.Invalid)
		refusal.Errors = receipt.Errors
		return receipt, refusal
	}
	exchangeOf(ctx).batchID = receipt.Batch.ID
	return receipt, err
}
