package markdown

import (
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/yuin/goldmark/ast"
	east "github.com/yuin/goldmark/extension/ast"
)

// Blocks returns the chapter with the resolver's answers in it. Settle its conditions first, by [Document.Choose].
func (d *Document) Blocks(r Resolver) []book.Block { return converter{d, r}.blocks(d.root) }

type converter struct {
	*Document
	resolver Resolver
}

func (c converter) blocks(parent ast.Node) []book.Block {
	var blocks []book.Block
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		switch n.Kind() {
		case ast.KindParagraph:
			blocks = append(blocks, c.paragraphs(n, book.Prose)...)
		case ast.KindTextBlock:
			blocks = append(blocks, c.paragraphs(n, book.Tight)...)
		default:
			blocks = append(blocks, c.block(n))
		}
	}
	return sideBySide(slices.DeleteFunc(blocks, isEmpty))
}

// sideBySide joins the headlines that follow one another.
func sideBySide(blocks []book.Block) []book.Block {
	for i := len(blocks) - 1; i > 0; i-- {
		left, isLeft := blocks[i-1].(book.Headlines)
		if right, isRight := blocks[i].(book.Headlines); isLeft && isRight {
			blocks = slices.Replace(blocks, i-1, i+1, book.Block(append(left, right...)))
		}
	}
	return blocks
}

func isEmpty(b book.Block) bool {
	p, ok := b.(book.Paragraph)
	return b == nil || ok && !slices.ContainsFunc(p.Inlines, func(in book.Inline) bool {
		text, isText := in.(book.Text)
		return !isText || strings.Trim(string(text), " \t\n") != ""
	})
}

// paragraphs returns a paragraph, parted by the tables and figures within it.
func (c converter) paragraphs(parent ast.Node, role book.Role) []book.Block {
	var blocks []book.Block
	for n := parent.FirstChild(); n != nil; {
		if d := blockDirective(n); d != nil {
			blocks, n = append(blocks, c.made(d)...), n.NextSibling()
			continue
		}
		text := c.resolver.Paragraph(func() (inlines []book.Inline) {
			for ; n != nil && blockDirective(n) == nil; n = n.NextSibling() {
				inlines = c.appendInline(inlines, n)
			}
			return inlines
		})
		blocks = append(blocks, book.Paragraph{Role: role, Inlines: text})
	}
	return blocks
}

// blockDirective returns the directive that a node holds, if it makes a block.
func blockDirective(n ast.Node) *Directive {
	if d, ok := n.(*held[*Directive]); ok && d.value.IsBlock() {
		return d.value
	}
	return nil
}

func (c converter) made(d *Directive) []book.Block {
	if idPrefixes[d.Name] != "" {
		return []book.Block{c.resolver.Exhibit(d)}
	}
	return c.resolver.Blocks(d)
}

// block returns nil for a node that shows nothing.
func (c converter) block(n ast.Node) book.Block {
	switch n := n.(type) {
	case *held[book.Block]:
		return n.value
	case *held[*formula]:
		return book.Formula{TeX: c.tex(n.value)}
	case *ast.Heading:
		h := *c.headings[n]
		h.Text = strings.TrimSpace(h.phrase.Say(c.resolver))
		return book.Heading{Level: h.Level, ID: h.ID, Number: c.resolver.Section(&h), Inlines: c.inlines(n)}
	case *ast.Blockquote:
		return book.Quotation{Blocks: c.blocks(n)}
	case *ast.ThematicBreak:
		return book.Rule{}
	case *ast.List:
		list := book.List{Numbered: n.IsOrdered(), Start: n.Start}
		for item := n.FirstChild(); item != nil; item = item.NextSibling() {
			list.Items = append(list.Items, c.blocks(item))
		}
		return list
	case *east.DefinitionList:
		return c.definitions(n)
	case *east.Table:
		return c.grid(n)
	case *east.FootnoteList:
		return c.footnotes(n)
	}
	return nil
}

func (c converter) tex(f *formula) string {
	var out strings.Builder
	for i, piece := range f.pieces {
		out.WriteString(piece)
		if i < len(f.directives) && f.directives[i] != nil {
			out.WriteString(c.resolver.Words(f.directives[i]))
		}
	}
	return out.String()
}

func (c converter) definitions(list ast.Node) book.Definitions {
	all := book.Definitions{{}}
	for n := list.FirstChild(); n != nil; n = n.NextSibling() {
		switch last := &all[len(all)-1]; {
		case n.Kind() != east.KindDefinitionTerm:
			last.Descriptions = append(last.Descriptions, c.blocks(n))
		case last.Descriptions == nil:
			last.Terms = append(last.Terms, c.inlines(n))
		default:
			all = append(all, book.Definition{Terms: [][]book.Inline{c.inlines(n)}})
		}
	}
	return all
}

func (c converter) grid(table ast.Node) book.Grid {
	var grid book.Grid
	for row := table.FirstChild(); row != nil; row = row.NextSibling() {
		var cells []book.Cell
		for n := row.FirstChild(); n != nil; n = n.NextSibling() {
			cell := book.Cell{Inlines: c.inlines(n)}
			if typed, ok := n.(*east.TableCell); ok && typed.Alignment != east.AlignNone {
				cell.Align = typed.Alignment.String()
			}
			cells = append(cells, cell)
		}
		if row.Kind() == east.KindTableHeader {
			grid.Head = cells
		} else {
			grid.Rows = append(grid.Rows, cells)
		}
	}
	return grid
}

func (c converter) footnotes(list ast.Node) book.Footnotes {
	var notes book.Footnotes
	for n := list.FirstChild(); n != nil; n = n.NextSibling() {
		note := book.Footnote{Blocks: c.blocks(n)}
		walk(n, func(within ast.Node) {
			if back, ok := within.(*east.FootnoteBacklink); ok {
				note.Number, note.Marks = back.Index, note.Marks+1
			}
		})
		notes = append(notes, note)
	}
	return notes
}
