package diag

import (
	"fmt"
	"strings"
)

// Suggest returns the way out of a name that is not among the choices: the
// nearest one as `did you mean "x"?`, or else the choices themselves.
func Suggest(name string, choices []string) string {
	if len(choices) == 0 {
		return "there are none to choose from"
	}
	if best := Nearest(name, choices); best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return "choose from " + Some(choices, 24)
}

// Nearest returns the choice that a name may be a slip for, or "".
func Nearest(name string, choices []string) string {
	typed := []rune(strings.ToLower(name))
	best, least := "", max(1, len(typed)/3)+1
	if len(typed) < 100 {
		for _, choice := range choices {
			if d := distance(typed, []rune(strings.ToLower(choice))); d < least && d < len(typed) {
				best, least = choice, d
			}
		}
	}
	return best
}

// distance counts the insertions, deletions, changes and swaps that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			change := old[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			row[j] = min(change, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
