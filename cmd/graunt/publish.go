package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/graunt/graunt/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, publishCommand) }

func publishCommand() *cobra.Command {
	var opt report.PublishOptions
	command := &cobra.Command{
		Use:   "publish [DIR]",
		Short: "Build a project and push it to the branch gh-pages",
		Long: "Build the project in DIR, or in this folder, and push it to the branch gh-pages.\n" +
			"The newest edition is at the root, and each keeps a permanent address under editions/.\n" +
			"Your files and branches are left alone, and nothing is pushed if a check fails.",
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			var erase func()
			opt.Progress, erase = progressLine()
			p, found, err := report.Publish(cmd.Context(), projectDir(args), opt)
			erase()
			listFindings(os.Stderr, found, report.Warn)
			if errors.Is(err, report.ErrChecks) {
				return fmt.Errorf("nothing was published: %w", err)
			}
			if err == nil {
				fmt.Fprintln(os.Stderr, strings.Join(describePublication(p, opt.DryRun), "\n"))
			}
			return err
		},
	}
	command.Flags().StringVar(&opt.Remote, "remote", "origin", "push to `R`: the name of a remote, a URL or a path")
	command.Flags().BoolVar(&opt.DryRun, "dry-run", false, "say what would be published, and push nothing")
	command.Flags().BoolVar(&opt.Strict, "strict", false, "refuse on warnings too")
	command.Flags().BoolVar(&opt.NoRewrite, "no-rewrite", false,
		"refuse to change a published edition's results, unless site.corrections says so")
	return command
}

func describePublication(p report.Publication, dryRun bool) (lines []string) {
	say := func(format string, args ...any) { lines = append(lines, fmt.Sprintf(format, args...)) }
	what, did, root := "the report", "Published", cmp.Or(p.URL, "/")
	if p.Edition != "" {
		what = "edition " + p.Edition
	}
	if dryRun {
		did = "Would publish"
	}
	if p.Added+p.Changed+p.Removed == 0 {
		say("Nothing to publish: gh-pages of %s already has %s as it stands.", p.Remote, what)
	} else {
		say("%s %s to gh-pages of %s. Files: %d added, %d changed, %d removed.",
			did, what, p.Remote, p.Added, p.Changed, p.Removed)
	}
	if p.Edition == "" {
		if p.URL != "" {
			say("Address: %s", p.URL)
		}
		say("Set site.edition to give each edition a permanent address.")
	} else {
		say("Permanent address: %s%s\nThe newest edition, %s, is at %s", root, p.Folder, p.Editions[0], root)
	}
	if p.Changes != "" {
		say("%s", p.Changes)
	}
	if len(p.Archived) > 0 {
		say("Kept as zip files from now on: %s.", strings.Join(p.Archived, ", "))
	}
	switch {
	case p.Declared:
		say("%s", strings.TrimSpace("This corrects "+what+", and the site says so. "+p.Corrections))
	case p.Corrections != "":
		say("warn: this replaces results already published as %s; a new edition needs a new site.edition, "+
			"and a correction an entry under site.corrections. %s", what, p.Corrections)
	}
	for _, name := range p.Displaced {
		say("warn: the site takes the place of %s, which Graunt did not write; the history of gh-pages keeps it.", name)
	}
	for _, problem := range p.Oversize {
		say("warn: %s.", problem)
	}
	if dryRun {
		say("This was a dry run: nothing was pushed.")
	}
	return lines
}
