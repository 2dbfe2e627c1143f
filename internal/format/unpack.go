package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"assignq/internal/phrase"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	// maxPackings allows for a packed file that is packed again on its way here.
	maxPackings = 2
	// maxZstdWindow is what zstd's own tool accepts without being told to.
	maxZstdWindow = 128 << 20

	// Unless a limit is set, a file may unpack to freeUnpacked at any ratio, and to
	// defaultMaxUnpacked at up to maxUnpackRatio. Real data stays far below that ratio.
	defaultMaxUnpacked = 16 << 30
	freeUnpacked       = 64 << 20
	maxUnpackRatio     = 500
)

// checkUnpacked says whether packed bytes may become unpacked ones.
func (l Limits) checkUnpacked(packed, unpacked int64) error {
	limit := l.MaxUnpacked
	if limit == 0 {
		limit = min(defaultMaxUnpacked, max(freeUnpacked, packed*maxUnpackRatio))
	}
	if unpacked > limit {
		return fmt.Errorf("the file unpacks to more than the limit of %s bytes (--max-unpacked)", phrase.Count(limit))
	}
	return nil
}

// unpacker decompresses within the limits.
type unpacker struct {
	io.ReadCloser
	name     string
	packed   *window
	limits   Limits
	unpacked int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.ReadCloser.Read(p)
	u.unpacked += int64(n)
	if err != nil && err != io.EOF {
		return n, fmt.Errorf("the %s data is damaged or cut short: %w", u.name, err)
	}
	if err := u.limits.checkUnpacked(u.packed.offset(), u.unpacked); err != nil {
		return 0, err
	}
	return n, err
}

// unpack takes off any gzip and zstd. The caller closes what it returns.
func (r *reader) unpack() (opened []*unpacker, err error) {
	for {
		u := &unpacker{limits: r.Limits}
		switch head := r.in.ahead(4); {
		case bytes.HasPrefix(head, []byte("\x1f\x8b")):
			u.name = "gzip"
		case string(head) == "\x28\xb5\x2f\xfd", len(head) == 4 && head[0]>>4 == 5 && string(head[1:]) == "\x2a\x4d\x18":
			u.name = "zstd"
		default:
			return opened, nil
		}
		if len(opened) == maxPackings {
			return opened, errors.New("the file is packed more than twice over")
		}
		if err := r.Limits.scout(u.name, &r.in); err != nil {
			return opened, err
		}
		inner := new(r.in)
		r.in = window{source: u, line: 1}
		if u.packed = inner; len(opened) > 0 {
			u.packed = opened[0].packed
		}
		if u.ReadCloser, err = openPacked(u.name, inner); err != nil {
			return opened, fmt.Errorf("the %s data is damaged or cut short: %w", u.name, err)
		}
		opened = append(opened, u)
		r.describe(u.name)
	}
}

// scout refuses a file whose first bytes alone unpack past the default limit. Finding that out
// while parsing would take many times the limit in memory, as each short cell becomes a float64.
func (l Limits) scout(name string, in *window) error {
	if l.MaxUnpacked != 0 {
		return nil
	}
	head := in.ahead(freeUnpacked / maxUnpackRatio)
	var unpacked int64
	// The head ends anywhere, so damage is left for the real reading to report.
	if decoder, err := openPacked(name, bytes.NewReader(head)); err == nil {
		unpacked, _ = io.CopyN(io.Discard, decoder, freeUnpacked+1)
		decoder.Close()
	}
	return l.checkUnpacked(int64(len(head)), unpacked)
}

func openPacked(name string, packed io.Reader) (io.ReadCloser, error) {
	if name == "gzip" {
		return gzip.NewReader(packed)
	}
	decoder, err := zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}
