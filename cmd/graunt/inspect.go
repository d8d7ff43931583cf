package main

import (
	"os"

	"github.com/graunt/graunt/report"
	"github.com/spf13/cobra"
)

func init() { commands = append(commands, inspectCommand) }

func inspectCommand() *cobra.Command {
	opt := report.InspectOptions{Columns: map[string]string{}, Dataset: map[string]string{}}
	command := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how a data file is understood",
		Long: "Show how a data file is understood: the role of each column and why,\n" +
			"the first rows as they are read, and what was dropped or changed.",
		Example: "  graunt inspect deaths.xlsx --read sheet=2024",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, files []string) error {
			return report.Inspect(cmd.Context(), os.Stdout, files[0], opt)
		},
	}
	command.Flags().IntVar(&opt.Rows, "rows", 8, "how many rows to show")
	readingFlags(command, opt.Columns, opt.Dataset)
	return command
}
