package analysis

import (
	"errors"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/tidy"
)

// Place makes an error, if any, that of a group. One that has no place of its
// own is put at an option, after the group's name. One that is [Sparse] stays
// so, and leaves out this group, of which it may concern only a part: one sex, say.
func (j *Job) Place(option string, key tidy.Key, err error) error {
	if s := asSparse(err); s != nil {
		return Sparse(j.Place(option, key, s.err), key, s.reason)
	}
	var placed *diag.Error
	if !errors.As(err, &placed) {
		err = key.Wrap(err)
	}
	return diag.Prefix(err, j.At(option), "")
}
