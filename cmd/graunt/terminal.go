package main

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/graunt/graunt/report"
	"golang.org/x/term"
)

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// progressLine returns a function that shows progress on a terminal once a
// build has run for a moment, and one that erases it. In a pipe both are quiet.
func progressLine() (show func(report.Step), erase func()) {
	if !isTerminal(os.Stderr) {
		return nil, func() {}
	}
	const width = 40
	next, shown := time.Now().Add(300*time.Millisecond), false
	show = func(step report.Step) {
		if time.Now().After(next) {
			fmt.Fprintf(os.Stderr, "\r%-*s", width, fmt.Sprintf("%s %d of %d", step.Stage, step.Done, step.Total))
			next, shown = time.Now().Add(80*time.Millisecond), true
		}
	}
	return show, func() {
		if shown {
			fmt.Fprintf(os.Stderr, "\r%*s\r", width, "")
		}
	}
}

var statuses = []report.Status{report.Pass, report.Note, report.Warn, report.Fail}

// maxAlike is how many findings of one check a terminal shows.
const maxAlike = 5

// alwaysShown is the note that stands on no page, so that an author would not otherwise meet it.
const alwaysShown = "missing-words"

// maxNamed is how many groups are named before a message that they share.
const maxNamed = 3

// gathered makes one finding of those that say the same of several groups.
func gathered(found []report.Finding) []report.Finding {
	var all []report.Finding
	groups := map[report.Finding][]string{}
	for _, f := range found {
		group := f.Group
		f.Group, f.Message = "", strings.TrimPrefix(f.Message, group+": ")
		if groups[f] = append(groups[f], group); len(groups[f]) == 1 {
			all = append(all, f)
		}
	}
	for i, f := range all {
		named := slices.DeleteFunc(groups[f], func(group string) bool { return group == "" })
		if len(named) > maxNamed {
			named = append(named[:maxNamed], fmt.Sprintf("and %d more", len(named)-maxNamed))
		}
		if len(named) > 0 {
			all[i].Message = strings.Join(named, "; ") + ": " + f.Message
		}
	}
	return all
}

// listFindings prints the findings from a status up, the worst last, where the eye is.
func listFindings(w io.Writer, found []report.Finding, from report.Status) {
	var out strings.Builder
	found = gathered(found)
	for rank, status := range statuses {
		alike, hidden := map[[2]string]int{}, 0
		for _, f := range found {
			if f.Status != status || rank < slices.Index(statuses, from) && f.Name != alwaysShown {
				continue
			}
			if alike[[2]string{f.Analysis, f.Name}]++; alike[[2]string{f.Analysis, f.Name}] > maxAlike {
				hidden++
				continue
			}
			if f.Place == "" {
				fmt.Fprintf(&out, "%s: %s [%s]\n", f.Status, f.Message, f.Name)
			} else {
				fmt.Fprintf(&out, "%s: %s: %s: %s [%s]\n", f.Place, f.Status, f.Analysis, f.Message, f.Name)
			}
		}
		if hidden > 0 {
			fmt.Fprintf(&out, "%s: and %d more like these\n", status, hidden)
		}
	}
	_, _ = io.WriteString(w, out.String()) // there is nowhere left to report a failure
}

func tally(found []report.Finding) string {
	counts := map[report.Status]int{}
	for _, f := range found {
		counts[f.Status]++
	}
	return fmt.Sprintf("Checks: %d pass, %d note, %d warn, %d fail.", counts[report.Pass], counts[report.Note], counts[report.Warn], counts[report.Fail])
}
