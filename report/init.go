package report

import (
	"context"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/publish"
	"github.com/graunt/graunt/report/internal/scaffold"
)

// InitOptions adjust [Init]. The zero value starts a small example.
type InitOptions struct {
	// From names data files to copy into the project and to declare.
	From []string
	// Title is that of the report. By default it names the place and the period that the data are of.
	Title string
	// Languages are tags such as "fr" or "de-CH". The chapters are written in each, and by default in English.
	Languages []string
	// Dataset holds options of a dataset for every one of them, each as YAML: {"sheet": "Deaths"}.
	Dataset map[string]string
	// Columns and Where apply to the files that have those columns, and Analysis
	// to every life table. Each is as in [TableOptions].
	Columns, Analysis map[string]string
	Where             map[string][]string
	// Repository is the OWNER/NAME on GitHub from which the project's workflow
	// takes Graunt. Without it, the workflow reads a variable of its own repository.
	Repository string
}

// Started describes a project that was started.
type Started struct {
	// Written lists the new files, and Kept those that were there and were left alone.
	Written, Kept []string
	// Analyses names those that were declared for the user's files, and Omitted says why others were not.
	Analyses, Omitted []string
	// Notes say what the author should know before publishing.
	Notes []string
	// Findings are those of [Check] on a project of the user's files.
	Findings []Finding
}

// Init starts a project in dir that builds at once. It overwrites nothing.
func Init(ctx context.Context, dir string, opt InitOptions) (Started, error) {
	if err := publish.CheckRepository(opt.Repository); err != nil {
		return Started{}, fmt.Errorf("%w: %w", ErrOption, err)
	}
	if len(opt.Dataset)+len(opt.Columns)+len(opt.Where)+len(opt.Analysis) > 0 && len(opt.From) == 0 {
		return Started{}, fmt.Errorf("%w: options of a dataset need a file to apply to", ErrOption)
	}
	languages, err := scaffold.ParseLanguages(opt.Languages)
	if err != nil {
		return Started{}, fmt.Errorf("%w: %w", ErrOption, err)
	}
	shared := maps.Clone(opt.Dataset)
	if len(opt.Where) > 0 {
		shared = map[string]string{"where": asYAML(opt.Where)}
		maps.Copy(shared, opt.Dataset)
	}
	datasets, err := perFile(ctx, opt.From, opt.Columns, shared)
	if err != nil {
		return Started{}, err
	}
	made, err := scaffold.Create(ctx, dir, scaffold.Options{
		Files: opt.From, Title: opt.Title, Datasets: datasets, LifeTable: opt.Analysis, Repository: opt.Repository,
		Languages: languages, Flags: asFlags,
	})
	started := Started{
		Written: made.Written, Kept: made.Kept, Analyses: made.Analyses, Omitted: made.Omitted, Notes: made.Notes,
	}
	if err != nil || len(opt.From) == 0 {
		return started, err
	}
	return started, started.dropFailingChapters(ctx, dir)
}

// dropFailingChapters builds the new project in memory, and takes back any of
// its own chapters that these data cannot fill, so that the rest builds. It keeps the findings.
func (s *Started) dropFailingChapters(ctx context.Context, dir string) (err error) {
	s.Findings, err = Check(ctx, dir)
	for _, e := range diag.Flatten(err, diag.Pos{}) {
		at := slices.IndexFunc(s.Written, func(name string) bool {
			return path.Ext(name) == ".md" && strings.HasSuffix(filepath.ToSlash(e.Pos.File), name)
		})
		if at < 0 {
			continue
		}
		chapter := s.Written[at]
		s.Omitted = append(s.Omitted, fmt.Sprintf("%s is left out, as the data cannot fill it: %s", chapter, e.Message))
		inAnyLanguage := func(name string) bool { return path.Base(name) == path.Base(chapter) }
		for _, name := range s.Written {
			if !inAnyLanguage(name) {
				continue
			}
			if err := os.Remove(filepath.Join(dir, name)); err != nil {
				return err
			}
		}
		s.Written = slices.DeleteFunc(s.Written, inAnyLanguage)
	}
	return ctx.Err()
}
