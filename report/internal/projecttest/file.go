package projecttest

import (
	"fmt"
	"strings"
)

// File returns a file of a project, with a line for each number from first to last.
func File(name, header string, first, last int, line func(i int) string) string {
	var b strings.Builder
	fmt.Fprintf(&b, "-- %s --\n%s\n", name, header)
	for i := first; i <= last; i++ {
		b.WriteString(line(i) + "\n")
	}
	return b.String()
}

// BothSexes writes the same line for males and for females.
func BothSexes(format string, args ...any) string {
	line := fmt.Sprintf(format, args...)
	return "male," + line + "\nfemale," + line
}
