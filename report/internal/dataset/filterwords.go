package dataset

import (
	"github.com/graunt/graunt/report/internal/dataset/cell"
	"github.com/graunt/graunt/report/internal/tidy"
)

// A filter may name a sex by the file's own word for it.
func init() {
	tidy.ReadSex = func(word string) string {
		// A letter is not enough: M is female beside H.
		if sex := cell.Sex(word); cell.IsSexWord(word) || sex == cell.Both {
			return sex
		}
		return word
	}
}
