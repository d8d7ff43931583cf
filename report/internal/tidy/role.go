package tidy

// IsAge reports whether the column tells rows apart by age.
func (c *Column) IsAge() bool { return c.Key && c.Unit == Years }

// AgeGroups returns the column of ages that have widths, or nil.
func (t *Table) AgeGroups() *Column {
	if c := t.Column("age"); c != nil && c.Span != nil {
		return c
	}
	return nil
}

// Axis returns the key along which the table is drawn by default: age if it
// has that, else the year, else its last key.
func (t *Table) Axis() string {
	if !t.Has("age") && t.Has("year") {
		return "year"
	}
	keys := append([]string{"age"}, t.Keys()...)
	return keys[len(keys)-1]
}

// Areas returns the keys that can name an area: all but age, sex and year.
func (t *Table) Areas() []string { return t.Keys("age", "sex", "year") }

// FixedLevels returns, in order, the values of a column that has the same few
// in every report, as sex has. For any other column it returns nil.
func FixedLevels(column string) []string {
	if column == "sex" {
		return []string{string(Male), string(Female), string(Both)}
	}
	return nil
}
