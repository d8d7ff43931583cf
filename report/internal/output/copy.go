package output

import (
	"fmt"
	"io"

	"github.com/graunt/graunt/report/internal/textfile"
)

// Copy returns a file whose content is read, when it is written, from another on this machine.
func Copy(path, from string) File {
	return File{Path: path, Write: func(w io.Writer) error {
		f, err := textfile.Open(from)
		if err != nil {
			return fmt.Errorf("%s: %s", from, textfile.Problem(err))
		}
		defer f.Close()
		_, err = io.Copy(w, f)
		return err
	}}
}
