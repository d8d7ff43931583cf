package publish

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/edition"
)

// compareWithPublished finds whether an edition's results differ from those that
// a folder holds under its name, and whether the author has said so.
func (j *job) compareWithPublished(published *edition.Edition, folder string) {
	changes, o := published.Compare(j.in.Results), &j.outcome
	shown, declared := len(published.Corrections), len(j.in.Project.Site.OwnCorrections())
	switch o.Declared = declared > shown; {
	case changes.Rewrites():
		o.Corrections = changes.Summary().String()
	case declared < shown:
		o.Corrections = "A correction that it shows is no longer under site.corrections."
	}
	for _, name := range changes.ChangedDatasets() {
		j.shownData = append(j.shownData, folder+"data/"+name+"/")
	}
}

// noteShownData takes a changed download of a changed dataset for a correction: no analysis need have read those rows.
func (j *job) noteShownData(name string) {
	for _, folder := range j.shownData {
		if strings.HasPrefix(name, folder) {
			j.outcome.Corrections = cmp.Or(j.outcome.Corrections, "Rows that it shows from a dataset differ.")
		}
	}
}

// refusal returns all the reasons not to push, or nil.
func (j *job) refusal(ctx context.Context, opt Options) error {
	var reasons []error
	o := &j.outcome
	if o.Corrections != "" && !o.Declared && (opt.Strict || opt.NoRewrite) {
		reasons = append(reasons, diag.Errorf(j.in.Project.Places.At("site.edition"),
			"this would replace results already published as edition %s. %s "+
				"For a new edition, change site.edition. For a correction, which the site then shows, "+
				"add {edition: %[1]q, note: WHAT CHANGED} to the list site.corrections", o.Edition, o.Corrections))
	}
	if len(o.Displaced) > 0 && opt.Strict {
		reasons = append(reasons, fmt.Errorf("the site would take the place of %s, which Graunt did not write; "+
			"remove them from %s, or publish once without --strict", diag.Some(o.Displaced, 5), branchName))
	}
	if len(o.Oversize) > 0 && (opt.Strict || j.onPages(ctx) != "") {
		reasons = append(reasons, errors.New(strings.Join(o.Oversize, "\n")))
	}
	if reasons == nil {
		return nil
	}
	return fmt.Errorf("nothing was published:\n%w", errors.Join(reasons...))
}
