package compose

import (
	"errors"

	"github.com/graunt/graunt/report/internal/book"
)

func (c *call) blocks() ([]book.Block, error) {
	return nil, errors.New("this version cannot show it; remove it")
}
