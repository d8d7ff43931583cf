package publish

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"github.com/graunt/graunt/report/internal/edition"
)

// branchName is the branch that holds the published site.
const branchName = "gh-pages"

const branchRef = "refs/heads/" + branchName

// A branch is gh-pages as the remote has it.
type branch struct {
	*repository
	head  string            // its commit; "" when there is no such branch yet
	files map[string]string // the object of each file, by path
}

func (r *repository) fetch(ctx context.Context) (*branch, error) {
	b := &branch{repository: r}
	refs, err := r.git(ctx, "ls-remote", "--", r.remote, branchRef)
	if err != nil {
		return nil, fmt.Errorf("the remote %s cannot be read; check its address, the network and your credentials\n%w", redact(r.remote), err)
	}
	for line := range strings.Lines(refs) {
		if commit, ref, _ := strings.Cut(strings.TrimSpace(line), "\t"); ref == branchRef {
			b.head = commit
		}
	}
	if b.head == "" {
		return b, nil
	}
	if _, err := r.git(ctx, "fetch", "--quiet", "--no-tags", "--no-recurse-submodules", "--no-write-fetch-head", "--", r.remote, branchRef); err != nil {
		return nil, err
	}
	b.files, err = r.list(ctx, b.head)
	return b, err
}

// list returns the object of each file in a commit, by path.
func (r *repository) list(ctx context.Context, commit string) (map[string]string, error) {
	tree, err := r.output(ctx, "ls-tree", "-r", "-z", "--full-tree", commit)
	files := map[string]string{}
	for entry := range strings.SplitSeq(string(tree), "\x00") { // mode, type and object, then a tab and the path
		if about, name, ok := strings.Cut(entry, "\t"); ok {
			files[name] = about[strings.LastIndexByte(about, ' ')+1:]
		}
	}
	return files, err
}

func (b *branch) has(name string) bool { return b.files[name] != "" }

func (b *branch) read(ctx context.Context, name string) ([]byte, error) {
	if !b.has(name) {
		return nil, fs.ErrNotExist
	}
	return b.output(ctx, "cat-file", "blob", b.files[name])
}

// site returns the site that Graunt put in a folder, or nil when there is none.
// A folder is "" for the root, and else ends in a slash.
func (b *branch) site(ctx context.Context, folder string) (*edition.Edition, error) {
	e, err := edition.Open(func(name string) ([]byte, error) { return b.read(ctx, folder+name) })
	switch {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, edition.ErrForeign):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("the site at /%s on %s cannot be read: %w", folder, branchName, err)
	}
	return e, nil
}

// push sends a commit that follows the head. It never forces.
func (b *branch) push(ctx context.Context, commit string, dryRun bool) error {
	args := []string{"push", "--quiet", "--no-follow-tags", "--recurse-submodules=no"}
	if dryRun {
		args = append(args, "--dry-run", "--no-verify")
	}
	_, err := b.git(ctx, append(args, "--", b.remote, commit+":"+branchRef)...)
	if err == nil {
		return nil
	}
	if now, lost := b.fetch(ctx); lost == nil && now.head == commit {
		return nil // it arrived, and only the answer was lost
	} else if lost == nil && now.head != b.head {
		return fmt.Errorf("someone else pushed to %s meanwhile, so nothing was published; run graunt publish again", branchName)
	}
	return fmt.Errorf("the remote %s did not take the site; check that you may push to its branch %s\n%w", redact(b.remote), branchName, err)
}
