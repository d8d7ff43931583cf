package publish

import (
	"context"
	"os"
	"path/filepath"
	"strings"
)

// A cut is a commit that was fetched without its history, with what the repository held before.
type cut struct {
	commit   string
	list     string            // the path of git's list of such commits
	listed   []byte            // what that held
	tracking map[string]string // the commit of each remote-tracking branch
}

// fetchTip fetches the head of the branch without its history, which holds every site ever published.
func (r *repository) fetchTip(ctx context.Context, head string) error {
	list, err := r.git(ctx, "rev-parse", "--git-path", "shallow")
	if err != nil {
		return err
	}
	if !filepath.IsAbs(list) {
		list = filepath.Join(r.dir, list)
	}
	listed, _ := os.ReadFile(list) // a whole clone has no such file
	tracking, err := r.refs(ctx, "refs/remotes")
	if err != nil {
		return err
	}
	_, err = r.git(ctx, "fetch", "--quiet", "--depth=1", "--refmap=", "--no-tags", "--no-recurse-submodules",
		"--no-write-fetch-head", "--no-auto-gc", "--", r.remote, branchRef)
	if err != nil {
		return err
	}
	r.cut = &cut{head, list, listed, tracking}
	if _, missing := r.git(ctx, "cat-file", "-e", head); missing != nil {
		r.cut.commit = ""
		return errOvertaken
	}
	return nil
}

// refs returns the commit of each ref that git for-each-ref chooses by these arguments.
func (r *repository) refs(ctx context.Context, choice ...string) (map[string]string, error) {
	const format = "--format=%(refname) %(objectname) %(symref)"
	text, err := r.git(ctx, append([]string{"for-each-ref", format}, choice...)...)
	refs := map[string]string{}
	for line := range strings.Lines(text) {
		if fields := strings.Fields(line); len(fields) == 2 { // a symbolic ref follows another
			refs[fields[0]] = fields[1]
		}
	}
	return refs, err
}

// forgetTip undoes what fetchTip did to the repository, so that a whole clone
// does not become a shallow one. No ref may then lead to the cut, as the
// remote-tracking branch does after a push. On any failure the repository stays shallow, and sound.
func (r *repository) forgetTip(ctx context.Context) {
	if r.cut == nil || r.cut.commit != "" && !r.untrack(ctx) {
		return
	}
	if len(r.cut.listed) == 0 {
		_ = os.Remove(r.cut.list)
		return
	}
	_ = os.WriteFile(r.cut.list, r.cut.listed, 0o666)
}

// untrack puts back the remote-tracking branches that have come to lead to the cut, and reports whether no ref does.
func (r *repository) untrack(ctx context.Context) bool {
	leading, err := r.refs(ctx, "--contains", r.cut.commit)
	for ref := range leading {
		switch before := r.cut.tracking[ref]; {
		case err != nil || !strings.HasPrefix(ref, "refs/remotes/"):
			return false
		case before == "":
			_, err = r.git(ctx, "update-ref", "-d", ref)
		default:
			_, err = r.git(ctx, "update-ref", ref, before)
		}
	}
	return err == nil
}
