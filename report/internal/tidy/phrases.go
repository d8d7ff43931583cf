package tidy

import (
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
)

// Phrases holds the texts behind the cells of a column that are words of ours
// with arguments. The cells, and so the downloads, have their English.
type Phrases struct{ byEnglish map[string]msg.Text }

// SourceNames are the Phrases of a column that names datasets or analyses.
var SourceNames = new(Phrases)

// Add keeps a text, and returns what its cell is to hold.
func (p *Phrases) Add(text msg.Text) string { return p.AddAs(text.String(), text) }

// AddAs is [Phrases.Add] for a cell that a data file spells otherwise than a page does.
func (p *Phrases) AddAs(cell string, text msg.Text) string {
	if p.byEnglish == nil {
		p.byEnglish = map[string]msg.Text{}
	}
	p.byEnglish[cell] = text
	return cell
}

// in returns a cell of text in a language. p may be nil.
func (p *Phrases) in(cell string, l *locale.Locale) string {
	if p == SourceNames {
		return msg.Source(cell).In(l)
	}
	if p != nil {
		if text, ok := p.byEnglish[cell]; ok {
			return text.In(l)
		}
	}
	return l.T(cell)
}
