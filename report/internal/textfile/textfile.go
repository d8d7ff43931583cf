// Package textfile reads the text that authors write by hand, however their editor saved it.
package textfile

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"path/filepath"
	"unicode/utf8"

	"github.com/graunt/graunt/report/internal/diag"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxSize bounds a configuration file or a chapter.
const maxSize = 16 << 20

// Read returns a file as UTF-8 with plain line ends. Errors call it by name.
func Read(path, name string) ([]byte, error) {
	pos := diag.Pos{File: name}
	f, err := Open(path)
	if err != nil {
		return nil, diag.Errorf(pos, "%s", Problem(err))
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	switch {
	case err != nil:
		return nil, diag.Errorf(pos, "%s", Problem(err))
	case len(text) > maxSize:
		return nil, diag.Errorf(pos, "the file is larger than %d MiB; split it", maxSize>>20)
	}
	if text, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), text); err != nil {
		return nil, diag.Errorf(pos, "the file is cut off within a character; save it again as UTF-8")
	}
	text = bytes.ReplaceAll(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
	for line := range bytes.Lines(text) {
		pos.Line++
		if !utf8.Valid(line) || bytes.IndexByte(line, 0) >= 0 {
			return nil, diag.Errorf(pos, "this line is not UTF-8 (the file may be in a Windows code page); save the file as UTF-8")
		}
	}
	return text, nil
}

// Problem words an error of the file system without repeating the path.
func Problem(err error) string {
	var pathErr *fs.PathError
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return "there is no such file"
	case errors.As(err, &pathErr):
		return "cannot be read: " + pathErr.Err.Error()
	}
	return err.Error()
}

// Absolute returns a path from the root, or as it is when the working folder is unknown.
func Absolute(name string) string {
	if abs, err := filepath.Abs(name); err == nil {
		return abs
	}
	return name
}
