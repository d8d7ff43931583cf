package output

import (
	"io"
	"os"
)

// Copy returns a file whose content is read, when it is written, from another on this machine.
func Copy(path, from string) File {
	return File{Path: path, Write: func(w io.Writer) error {
		f, err := os.Open(from)
		if err != nil {
			return err
		}
		defer f.Close()
		_, err = io.Copy(w, f)
		return err
	}}
}
