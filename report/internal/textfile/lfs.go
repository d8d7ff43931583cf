package textfile

import (
	"errors"
	"os"
)

// ErrPointer is the error for the few lines that Git LFS leaves in the place of a file.
var ErrPointer = errors.New("this is a pointer of Git LFS, not the file itself; run git lfs pull, " +
	"or in a workflow give actions/checkout lfs: true")

// Open opens a file for reading, unless it is a pointer of Git LFS.
func Open(path string) (*os.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	const mark = "version https://git-lfs.github.com/spec/"
	var start [len(mark)]byte
	_, _ = f.ReadAt(start[:], 0) // what is too short, or cannot be read so, is no pointer
	if string(start[:]) == mark {
		return nil, errors.Join(ErrPointer, f.Close())
	}
	return f, nil
}
