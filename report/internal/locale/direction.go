package locale

import "slices"

// RightToLeft reports whether the language is written from the right.
func (l *Locale) RightToLeft() bool {
	script, _ := l.tag.Script()
	return slices.Contains([]string{"Arab", "Hebr", "Thaa", "Syrc", "Nkoo", "Adlm", "Rohg"}, script.String())
}
