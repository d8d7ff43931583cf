package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/graunt/graunt/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, initCommand) }

func initCommand() *cobra.Command {
	opt := report.InitOptions{
		Dataset: map[string]string{}, Columns: map[string]string{}, Analysis: map[string]string{},
		Where: map[string][]string{},
	}
	command := &cobra.Command{
		Use:   "init DIR [--from FILE...]",
		Short: "Start a project, around your own files if you give any",
		Long: "Start a project in DIR that builds at once, with a workflow that publishes it from GitHub.\n" +
			"With --from, the files are copied into it and declared, with the analyses and the chapters of an annual " +
			"report.\nNothing is ever overwritten.",
		Example: "  graunt init report\n  graunt init report --from Deaths_1x1.txt Exposures_1x1.txt",
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 || len(args) > 1 && len(opt.From) == 0 {
				return errors.New("name one folder for the project, and any data files after --from")
			}
			return nil
		},
		RunE: func(cmd *cobra.Command, args []string) error {
			opt.From = append(opt.From, args[1:]...)
			started, err := report.Init(cmd.Context(), args[0], opt)
			if err == nil {
				fmt.Fprint(os.Stderr, describeStart(args[0], started))
			}
			return err
		},
	}
	flags := command.Flags()
	flags.StringArrayVar(&opt.From, "from", nil, "a data `FILE` to start from; more may follow it")
	flags.StringVar(&opt.Title, "title", "",
		"the `TITLE` of the report; by default its place and period, from the data")
	flags.StringSliceVar(&opt.Languages, "language", nil,
		"the `LANGUAGE` of the report, such as fr or de-CH; several, as in fr,en, give a site in each")
	tableFlags(command, opt.Where, opt.Analysis)
	readingFlags(command, opt.Columns, opt.Dataset)
	flags.StringVar(&opt.Repository, "graunt-repository", "",
		"the `OWNER/NAME` on GitHub from which the workflow takes Graunt")
	return command
}

func describeStart(dir string, started report.Started) string {
	text := fmt.Sprintf("Started a project in %s:\n  %s\n", dir, strings.Join(started.Written, "\n  "))
	if started.Kept != nil {
		text += "Left as they were: " + strings.Join(started.Kept, ", ") + "\n"
	}
	if started.Analyses != nil {
		text += "Analyses: " + strings.Join(started.Analyses, ", ") + "\n"
	}
	for _, line := range slices.Concat(started.Omitted, started.Notes) {
		text += line + "\n"
	}
	var warnings strings.Builder
	listFindings(&warnings, started.Findings, report.Warn)
	text += warnings.String()
	if strings.ContainsAny(dir, " &()") {
		dir = `"` + dir + `"` // as every shell takes it, those of Windows too
	}
	return text + fmt.Sprintf("Read it with 'graunt serve %[1]s', or write the site with 'graunt build %[1]s'.\n", dir)
}
