package report

import (
	"context"

	"github.com/graunt/graunt/report/internal/book"
	"github.com/graunt/graunt/report/internal/compose"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/output"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/site"
)

// AroundWriting calls look with the results of the project in dir, before and after its site is written into out.
func AroundWriting(ctx context.Context, dir, out string, look func([]*result.Result)) error {
	in, err := computeToWrite(ctx, dir, newSteps(nil))
	if err != nil {
		return err
	}
	look(in.Results)
	defer look(in.Results)
	plan, err := site.Plan(in.Input)
	if err != nil {
		return err
	}
	return output.Write(ctx, out, plan.Files, nil)
}

// EnglishBook returns the book that [Build] would write of the project in dir, for the tests of the manual.
func EnglishBook(ctx context.Context, dir string) (*book.Book, error) {
	in, err := computeToWrite(ctx, dir, newSteps(nil))
	if err != nil {
		return nil, err
	}
	return compose.Book(compose.Input{Project: in.Project, Results: in.Results}, locale.English())
}
