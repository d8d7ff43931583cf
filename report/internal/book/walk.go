package book

import "strings"

// A Visitor is told of blocks and inlines in reading order, each before those within it. Either function may be nil.
type Visitor struct {
	Block  func(Block)
	Inline func(Inline)
}

// Walk visits the blocks and all that they hold, but for the words that only describe an image.
// A term, the cell of a grid and each line of a headline are visited as tight paragraphs.
func (v Visitor) Walk(blocks []Block) {
	for _, b := range blocks {
		if v.Block != nil {
			v.Block(b)
		}
		v.within(b)
	}
}

func (v Visitor) within(b Block) {
	switch b := b.(type) {
	case Paragraph:
		v.inlines(b.Inlines)
	case Heading:
		v.inlines(b.Inlines)
	case *Calculator:
		v.Walk(b.Fallback)
	case Quotation:
		v.Walk(b.Blocks)
	case List:
		for _, item := range b.Items {
			v.Walk(item)
		}
	case Definitions:
		for _, d := range b {
			for _, term := range d.Terms {
				v.Walk([]Block{Paragraph{Tight, term}})
			}
			for _, description := range d.Descriptions {
				v.Walk(description)
			}
		}
	case Grid:
		for _, row := range append([][]Cell{b.Head}, b.Rows...) {
			for _, cell := range row {
				v.Walk([]Block{Paragraph{Tight, cell.Inlines}})
			}
		}
	case Headlines:
		for _, h := range b {
			for _, line := range append([]string{h.Label, strings.TrimSpace(h.Figure + " " + h.Unit)}, h.Details...) {
				if line != "" {
					v.Walk([]Block{Paragraph{Tight, []Inline{Text(line)}}})
				}
			}
		}
	case Footnotes:
		for _, note := range b {
			v.Walk(note.Blocks)
		}
	}
}

func (v Visitor) inlines(inlines []Inline) {
	if v.Inline == nil {
		return
	}
	for _, in := range inlines {
		v.Inline(in)
		switch in := in.(type) {
		case *Span:
			v.inlines(in.Inlines)
		case Link:
			v.inlines(in.Inlines)
		}
	}
}

// Words returns what an inline itself says, apart from those within it. A formula is its TeX.
func Words(in Inline) string {
	switch in := in.(type) {
	case Text:
		return string(in)
	case Punctuation:
		return string(in)
	case Code:
		return string(in)
	case Math:
		return in.TeX
	case Symbol:
		return in.Symbol.Before + in.Symbol.Letter + in.Symbol.After
	case LineBreak:
		return "\n"
	case CrossReference:
		return in.Name
	}
	return ""
}

// PlainText returns the words of some inlines, without their styles and links.
func PlainText(inlines []Inline) string {
	var out strings.Builder
	Visitor{Inline: func(in Inline) { out.WriteString(Words(in)) }}.inlines(inlines)
	return out.String()
}
