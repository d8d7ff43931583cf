package dataset

import (
	"slices"

	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// note tells of something that was recognised.
func (r *reader) note(name string, format msg.Key, args ...any) {
	r.checks = append(r.checks, result.Check{Name: name, Status: result.Note, Message: msg.T(format, args...)})
}

// repair tells of something that was dropped or changed.
func (r *reader) repair(name string, format msg.Key, args ...any) {
	r.note(name, format, args...)
	r.checks[len(r.checks)-1].Repair = true
}

func (r *reader) warn(name string, format msg.Key, args ...any) {
	r.checks = append(r.checks, result.Check{Name: name, Status: result.Warn, Message: msg.T(format, args...)})
}

// also adds a sentence to the last check.
func (r *reader) also(format msg.Key, args ...any) {
	last := &r.checks[len(r.checks)-1]
	last.Message = msg.Join(last.Message, msg.T(format, args...))
}

// dropNotesAlike forgets the checks from one place on that an earlier sheet has
// given: the same words, or a note that differs only in what it quotes or counts.
func (r *reader) dropNotesAlike(from int) {
	before := r.checks[:from:from]
	r.checks = append(before, slices.DeleteFunc(r.checks[from:], func(c result.Check) bool {
		return slices.ContainsFunc(before, func(old result.Check) bool {
			return old.Name == c.Name && old.Status == c.Status && (c.Name == "footer" || c.Name == "columns" &&
				c.Status == result.Note || len(before) > 30 || old.Message.Equal(c.Message))
		})
	})...)
}

// layoutCheck says how the file was read. A plain table, taken as it stands, simply passes.
func (r *reader) layoutCheck() result.Check {
	size := msg.T("It gives %d {1|row|rows} with the columns %s.", r.t.Len(), msg.Some(r.t.Names(), 20))
	c := result.Check{Name: "layout", Status: result.Pass, Message: msg.Join(r.layout, r.origin.Layout, size)}
	if r.reshape || len(r.checks) > 0 {
		c.Status = result.Note
	}
	return c
}

// quoted lists the first few of some quotations from a file.
func quoted(texts []string, most int) msg.Text {
	shown := make([]msg.Text, len(texts))
	for i, text := range texts[:min(len(texts), most)] {
		shown[i] = msg.T("%q", shorten(text))
	}
	return msg.Some(shown, most)
}

func quotedKeys(keys []tidy.Key) msg.Text {
	const most = 4
	shown := make([]msg.Text, len(keys))
	for i, key := range keys[:min(len(keys), most)] {
		shown[i] = msg.T("%q", key)
	}
	return msg.Some(shown, most)
}

func shorten(text string) string {
	if runes := []rune(text); len(runes) > 60 {
		return string(runes[:59]) + "…"
	}
	return text
}
