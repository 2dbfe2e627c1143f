package scan

import (
	"archive/zip"
	"errors"
	"io"
	"math"
)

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
