package report

import (
	"errors"
	"fmt"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/result"
)

// A Status says how a check came out.
type Status string

// The statuses, from best to worst.
const (
	Pass Status = "pass"
	Note Status = "note"
	Warn Status = "warn"
	Fail Status = "fail"
)

// A Finding is the outcome of one check.
type Finding struct {
	Analysis string `json:"analysis"` // or the dataset, or "site"
	Name     string `json:"name"`
	Status   Status `json:"status"`
	Message  string `json:"message"`
	// Place is where the analysis stands in the configuration, as file:line:column.
	Place string `json:"-"`
	// Group names the group that it is about, if any. Message then begins with it and a colon.
	Group string `json:"-"`
}

// ErrChecks is the error when a check fails, or warns in a strict build.
var ErrChecks = errors.New("the checks did not pass")

// ofSite stands for the analysis in a finding on the site as a whole.
const ofSite = "site"

func findings(results []*result.Result, remarks []diag.Remark) []Finding {
	found := []Finding{}
	for _, r := range results {
		place := r.Pos.String()
		for _, c := range r.Checks {
			found = append(found, Finding{
				Analysis: r.Name, Name: c.Name, Status: Status(c.Status.String()),
				Message: c.Text().String(), Place: place, Group: c.Group.Name().String(),
			})
		}
	}
	for _, r := range remarks {
		status := Note
		if r.Warns {
			status = Warn
		}
		found = append(found, Finding{
			Analysis: ofSite, Name: r.Name, Status: status, Message: r.Message, Place: r.Pos.String(),
		})
	}
	return found
}

func verdict(found []Finding, strict bool) error {
	counts, under := map[Status]int{}, "its analysis"
	for _, f := range found {
		if counts[f.Status]++; f.Status == Warn && f.Analysis == ofSite {
			under = "site, or under its analysis if it has one,"
		}
	}
	switch {
	case counts[Fail] > 0:
		return fmt.Errorf("%w: %s; graunt serve shows the details in a browser",
			ErrChecks, diag.Count(counts[Fail], "failure"))
	case strict && counts[Warn] > 0:
		return fmt.Errorf("%w: %s in a strict build; mend each, or list it under %s as accept: {check-name: reason}",
			ErrChecks, diag.Count(counts[Warn], "warning"), under)
	}
	return nil
}
