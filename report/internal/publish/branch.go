package publish

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strconv"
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
	files map[string]object // by path
}

// An object is a file's content, as git keeps it.
type object struct {
	id   string
	size int64
}

// remoteHead returns the commit that the remote's branch is at, or "".
func (r *repository) remoteHead(ctx context.Context) (string, error) {
	refs, err := r.git(ctx, "ls-remote", "--", r.remote, branchRef)
	if err != nil {
		return "", fmt.Errorf("the remote %s cannot be read; check its address, the network and your credentials\n%w",
			redact(r.remote), err)
	}
	for line := range strings.Lines(refs) {
		if commit, ref, _ := strings.Cut(strings.TrimSpace(line), "\t"); ref == branchRef {
			return commit, nil
		}
	}
	return "", nil
}

func (r *repository) fetch(ctx context.Context) (*branch, error) {
	head, err := r.remoteHead(ctx)
	b := &branch{repository: r, head: head}
	if err != nil || head == "" {
		return b, err
	}
	if _, missing := r.git(ctx, "rev-list", "--quiet", "--objects", head, "--not", "--all"); missing != nil {
		if err := r.fetchTip(ctx, head); err != nil {
			return nil, err
		}
	}
	b.files, err = r.list(ctx, head)
	return b, err
}

// list returns the files of a commit, by path.
func (r *repository) list(ctx context.Context, commit string) (map[string]object, error) {
	tree, err := r.output(ctx, "ls-tree", "-r", "-l", "-z", "--full-tree", commit)
	files := map[string]object{}
	for entry := range strings.SplitSeq(string(tree), "\x00") {
		about, name, _ := strings.Cut(entry, "\t")
		if fields := strings.Fields(about); len(fields) == 4 { // mode, type, object and size
			size, _ := strconv.ParseInt(fields[3], 10, 64) // a submodule has none
			files[name] = object{fields[2], size}
		}
	}
	return files, err
}

func (b *branch) has(name string) bool { return b.files[name].id != "" }

func (b *branch) read(ctx context.Context, name string) ([]byte, error) {
	if !b.has(name) {
		return nil, fs.ErrNotExist
	}
	return b.output(ctx, "cat-file", "blob", b.files[name].id)
}

// site returns the site that Graunt put in a folder, or nil when there is none.
// A folder is "" for the root, and else ends in a slash.
func (b *branch) site(ctx context.Context, folder string) (*edition.Edition, error) {
	e, err := edition.Open(b.reader(ctx, folder))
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
	switch now, lost := b.remoteHead(ctx); {
	case lost == nil && now == commit:
		return nil // it arrived, and only the answer was lost
	case lost == nil && now != b.head:
		return errOvertaken
	}
	return fmt.Errorf("the remote %s did not take the site; check that you may push to its branch %s\n%w",
		redact(b.remote), branchName, err)
}

var errOvertaken = errors.New("someone else pushed to " + branchName +
	" meanwhile, so nothing was published; run graunt publish again")
