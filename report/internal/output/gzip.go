package output

import (
	"compress/gzip"
	"errors"
	"io"
	"strings"
)

// Gzip ends the name of a compressed file.
const Gzip = ".gz"

// AsNamed returns a file that is compressed if its name says so.
func AsNamed(path string, write func(w io.Writer) error) File {
	if !strings.HasSuffix(path, Gzip) {
		return File{path, write}
	}
	return File{path, func(w io.Writer) error {
		packer := gzip.NewWriter(w)
		return errors.Join(write(packer), packer.Close())
	}}
}
