package gate

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"mime"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"

	"assignq/internal/format"
	"assignq/internal/store"
)

const (
	formMediaType = "multipart/form-data"
	maxParts      = 1000
	// maxPartLabelBytes bounds a part's field name, file name and type together, which stay in memory.
	maxPartLabelBytes = 1024
	// maxZstdWindow is what zstd's own tool accepts without being told to.
	maxZstdWindow = 128 << 20
)

// Upload is a request's body, received in full. It must be closed.
type Upload struct {
	// Parts holds the parts of a multipart form, or else the whole body as one.
	Parts []Part
	// Digest has seen the parts. Whatever else shapes the batch is written to it before Submit.
	Digest hash.Hash

	key     *store.Key
	spool   spool
	release func()
}

// Part is one file or form field of an upload.
type Part struct {
	// Source has no name if the part is a field rather than a file. Its role is the field's name, if that is one.
	format.Source
	// Field is the part's name in its form.
	Field string
	Size  int64

	packed bool
}

// Close frees the upload's space and its place among the key's uploads. It may be called again.
func (u *Upload) Close() { u.release() }

// Size is the number of bytes in all the parts.
func (u *Upload) Size() int64 { return u.spool.Size() }

// BadBody refuses a body that cannot be read as its headers say.
func BadBody(template string, args ...any) *Refusal {
	return Refuse(http.StatusBadRequest, "bad_body", template, args...)
}

// Receive admits an upload and reads it to its end. However slow the client, this holds
// no database connection and little memory.
func (g *Gate) Receive(c *Caller) (*Upload, error) {
	request, key := c.Request, c.Key
	encoding := strings.ToLower(strings.Join(request.Header.Values("Content-Encoding"), ","))
	switch {
	case key.ReadOnly:
		return nil, ErrReadOnly
	case request.ContentLength > g.Config.MaxBody:
		return nil, tooLarge(g.Config.MaxBody)
	}
	if err := g.uploads.take(key.ID, 1); err != nil {
		return nil, err
	}
	u := &Upload{key: key, spool: spool{disk: g.disk, keyID: key.ID}, Digest: sha256.New()}
	u.release = sync.OnceFunc(func() { u.spool.close(); g.uploads.give(key.ID, 1) })

	var err error
	switch encoding {
	case "", "identity":
		err = u.read(request.Body, request.Header.Get("Content-Type"))
	case "gzip", "x-gzip", "zstd":
		err = g.readEncoded(request, u, encoding)
	default:
		err = Refuse(http.StatusUnsupportedMediaType, "unsupported_encoding",
			"Content-Encoding must be gzip or zstd, or be left out")
	}
	if err == nil {
		return u, nil
	}
	u.Close()
	if errors.As(err, new(*Refusal)) || errors.As(err, new(*fs.PathError)) {
		return nil, err
	}
	if excess, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return nil, tooLarge(excess.Limit)
	}
	return nil, BadBody("the body is not what its Content-Encoding and Content-Type say, or is cut short: %.200v", err)
}

// readEncoded decodes only once the body is here, since a decoder is too large to lend to a slow client.
func (g *Gate) readEncoded(request *http.Request, u *Upload, encoding string) error {
	encoded := spool{disk: g.disk, keyID: u.key.ID}
	defer encoded.close()
	if _, err := io.Copy(&encoded, request.Body); err != nil {
		return err
	}
	return g.unpacking.run(request.Context(), u.key.ID, func() error {
		decoder, err := newDecoder(encoding, encoded.Section(0, encoded.Size()))
		if err != nil {
			return err
		}
		defer decoder.Close()
		return u.read(http.MaxBytesReader(nil, decoder, g.Config.MaxBody), request.Header.Get("Content-Type"))
	})
}

func newDecoder(encoding string, encoded io.Reader) (io.ReadCloser, error) {
	if encoding != "zstd" {
		return gzip.NewReader(encoded)
	}
	decoder, err := zstd.NewReader(encoded, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	if err != nil {
		return nil, err
	}
	return decoder.IOReadCloser(), nil
}

func (u *Upload) read(body io.Reader, contentType string) error {
	media, parameters, _ := mime.ParseMediaType(contentType)
	if media != formMediaType {
		return u.add(body, "", "upload", contentType)
	}
	form := multipart.NewReader(body, parameters["boundary"])
	for {
		part, err := form.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the form was cut short
			_, err = io.Copy(io.Discard, body) // a checksum comes last
			return err
		}
		if err != nil {
			return err
		}
		field, name, partType := part.FormName(), part.FileName(), part.Header.Get("Content-Type")
		if len(u.Parts) == maxParts || len(field)+len(name)+len(partType) > maxPartLabelBytes {
			return Refuse(http.StatusRequestEntityTooLarge, "too_large",
				"a form may have %d parts, each with %d bytes of names and type", maxParts, maxPartLabelBytes)
		}
		// The copies let go of the header that the names were cut from.
		if err := u.add(part, strings.Clone(field), strings.Clone(name), strings.Clone(partType)); err != nil {
			return err
		}
	}
}

// A new copyBuffer would be most of what a small request allocates.
type copyBuffer [32 << 10]byte

var copyBuffers = sync.Pool{New: func() any { return new(copyBuffer) }}

// add digests names and content but not the form around them, whose boundary differs in every request.
func (u *Upload) add(content io.Reader, field, name, contentType string) error {
	offset, role := u.spool.Size(), ""
	buffer := copyBuffers.Get().(*copyBuffer)
	defer copyBuffers.Put(buffer)
	size, err := io.CopyBuffer(io.MultiWriter(&u.spool, u.Digest), content, buffer[:])
	if err != nil {
		return err
	}
	fmt.Fprintf(u.Digest, "\n%q %d\n", cmp.Or(name, field), size)
	if slices.Contains(format.Roles, field) {
		role = field
		fmt.Fprintln(u.Digest, role)
	}
	open := func() *io.SectionReader { return u.spool.Section(offset, size) }
	head := readHead(open())
	u.Parts = append(u.Parts, Part{Field: field, Size: size, packed: head.packed(), Source: format.Source{
		Name: name, Role: role, MediaType: head.credibleType(contentType),
		Open: func() (io.ReadCloser, error) { return io.NopCloser(open()), nil },
	}})
	return nil
}
