package gate

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"assignq/internal/format"
	"assignq/internal/jobs"
	"assignq/internal/store"
)

// smallUploadBytes is the most plain input that is parsed without waiting behind large uploads.
const smallUploadBytes = 1 << 20

// Submit parses and stores a submission whose sources are parts of the upload, once there is room
// to. It sets the submission's key and source. The limits are those of the submission's options.
func (g *Gate) Submit(ctx context.Context, upload *Upload, submission jobs.Submission) (receipt jobs.Receipt, err error) {
	submission.KeyID, submission.Source, submission.RawDigest = upload.key.ID, store.SourceHTTP, upload.Digest
	err = g.parse(ctx, upload, func() (err error) {
		receipt, err = g.Service.Submit(ctx, submission)
		return err
	})
	if errors.Is(err, jobs.ErrStrict) {
		refusal := Refuse(http.StatusUnprocessableEntity, "invalid_jobs", "%v; invalid jobs: %d", err, receipt.Invalid)
		for _, fault := range receipt.Errors {
			refusal.Errors = append(refusal.Errors, fault.String())
		}
		return receipt, refusal
	}
	exchangeOf(ctx).batchID = receipt.Batch.ID
	return receipt, err
}

// Preview reads a submission's first jobs as Submit would, and stores nothing.
func (g *Gate) Preview(ctx context.Context, upload *Upload, submission *jobs.Submission,
	limit int) (first []format.JobPreview, more bool, err error) {
	err = g.parse(ctx, upload, func() (err error) {
		first, more, err = format.Preview(ctx, submission.Sources, submission.Options, limit)
		return err
	})
	return first, more, err
}

// parse runs work once there is room to read the upload.
func (g *Gate) parse(ctx context.Context, upload *Upload, work func() error) error {
	turnstile := g.small
	if upload.Size() > smallUploadBytes || slices.ContainsFunc(upload.Parts, func(p Part) bool { return p.packed }) {
		turnstile = g.large
	}
	return turnstile.run(ctx, upload.key.ID, work)
}

// NameAfter names a batch after its first file of costs, or else after its first file.
func NameAfter(sources []format.Source) string {
	const maxBytes = 200
	costs := slices.DeleteFunc(slices.Clone(sources), func(source format.Source) bool { return source.Role != "" })
	if len(costs) == 0 {
		costs = sources
	}
	name := strings.ReplaceAll(costs[0].Name, "\x00", "?")
	name = strings.ToValidUTF8(name[:min(len(name), maxBytes)], "?")
	if len(costs) > 1 {
		name += fmt.Sprintf(" and %d more", len(costs)-1)
	}
	return name
}
