package book

// A Map is a Chart of areas. A format with links and text of its own may set its key and its outlines apart.
type Map interface {
	Chart
	// Key says what the colours stand for.
	Key() (label string, swatches []Swatch)
	// Outlines is the areas alone, as SVG to stand within a page, where its ids
	// start with id. An area that has a page leads to the address given for it.
	Outlines(id string, address func(*Page) string) []byte
}

// A Swatch is one class of a map. Its Colour is written "#rrggbb", and is "" for the hatching of what is not available.
type Swatch struct {
	Colour string `json:"colour"`
	Label  string `json:"label"`
}
