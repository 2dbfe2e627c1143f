package scan

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"assignq/internal/format/option"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

const (
	// maxPackings allows for a packed file that is packed again on its way here.
	maxPackings = 2
	// maxZstdWindow is what zstd's own tool accepts without being told to.
	maxZstdWindow = 128 << 20
)

// unpacker decompresses within the limit.
type unpacker struct {
	decoder  io.Reader
	name     string
	options  *option.Checked
	packed   *Window
	unpacked int64
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.decoder.Read(p)
	u.unpacked += int64(n)
	if err != nil && err != io.EOF {
		return n, damaged(u.name, err)
	}
	if err := u.options.CheckUnpacked(u.packed.Offset(), u.unpacked); err != nil {
		return 0, err
	}
	return n, err
}

func damaged(packing string, err error) error {
	return fmt.Errorf("the %s data is damaged or cut short: %w", packing, err)
}

// Unpack takes off any gzip and zstd.
func (in *Input) Unpack(o *option.Checked) error {
	outermost := in.Window
	for name := packing(in.Window); name != ""; name = packing(in.Window) {
		if len(in.Wrappings) == maxPackings {
			return errors.New("the file is packed more than twice over")
		}
		if err := scout(name, in.Window, o); err != nil {
			return err
		}
		decoder, err := openPacked(name, in.Window)
		if err != nil {
			return damaged(name, err)
		}
		in.closers = append(in.closers, decoder)
		in.wrap(name, &unpacker{decoder: decoder, name: name, options: o, packed: outermost})
	}
	return nil
}

func packing(w *Window) string {
	switch head := w.Ahead(4); {
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return "gzip"
	case string(head) == "\x28\xb5\x2f\xfd", len(head) == 4 && head[0]>>4 == 5 && string(head[1:]) == "\x2a\x4d\x18":
		return "zstd"
	}
	return ""
}

// scout refuses a file whose first bytes alone unpack past the default limit. Finding that out
// while parsing would take many times as much memory, as each short cell becomes a float64.
func scout(name string, w *Window, o *option.Checked) error {
	if o.Limits.MaxUnpacked != 0 {
		return nil
	}
	head := w.Ahead(option.FreeUnpacked / option.MaxUnpackRatio)
	var unpacked int64
	// The head ends anywhere, so damage is left for the real reading to report.
	if decoder, err := openPacked(name, bytes.NewReader(head)); err == nil {
		unpacked, _ = io.CopyN(io.Discard, decoder, option.FreeUnpacked+1)
		decoder.Close()
	}
	return o.CheckUnpacked(int64(len(head)), unpacked)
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

// maxIndexBytes bounds a zip file's list of its parts, which takes several times that in memory.
const maxIndexBytes = 16 << 20

// meteredFile fails once more than its allowance has been read.
type meteredFile struct {
	file      io.ReaderAt
	allowance int64
}

func (f *meteredFile) ReadAt(p []byte, offset int64) (int, error) {
	f.allowance -= int64(len(p))
	if f.allowance < 0 {
		return 0, errors.New("its list of parts is longer than 16 MiB")
	}
	return f.file.ReadAt(p, offset)
}

// OpenZip reads a zip file's list of its parts.
func OpenZip(file io.ReaderAt, size int64) (*zip.Reader, error) {
	metered := &meteredFile{file, maxIndexBytes}
	archive, err := zip.NewReader(metered, size)
	metered.allowance = math.MaxInt64
	if errors.Is(err, zip.ErrInsecurePath) { // no part is ever written out
		err = nil
	}
	return archive, err
}
