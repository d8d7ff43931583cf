package publish

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/graunt/graunt/report/internal/lazy"
	"github.com/graunt/graunt/report/internal/textfile"
)

// A repository is where commits are made: the project's own, whose remotes
// and credentials then apply, or a temporary one when the project has none.
// Its index, its own branches and its files are never written.
type repository struct {
	dir       string
	temporary bool
	remote    string // a name, a URL or an absolute path
	cut       *cut   // nil unless a tip was fetched
}

func openRepository(ctx context.Context, dir, remote string) (*repository, error) {
	if _, err := exec.LookPath("git"); err != nil {
		return nil, errors.New("publishing needs git, which is not installed or not on the PATH; install it, or copy what graunt build writes to any web host")
	}
	r := &repository{dir: dir, remote: remote}
	names, err := r.git(ctx, "remote")
	outside := err != nil && strings.Contains(err.Error(), "not a git repository")
	if err != nil && !outside {
		return nil, err
	}
	if slices.Contains(strings.Fields(names), remote) {
		return r, nil
	}
	if _, err := os.Stat(remote); err == nil {
		if r.remote, err = filepath.Abs(remote); err != nil {
			return nil, err
		}
	} else if !strings.Contains(remote, ":") {
		return nil, unknownRemote(dir, remote, strings.Fields(names), outside)
	}
	if !outside {
		return r, nil
	}
	if r.dir, err = os.MkdirTemp("", "graunt-publish-"); err != nil {
		return nil, err
	}
	r.temporary = true
	if _, err := r.git(ctx, "init", "--quiet"); err != nil {
		r.close(ctx)
		return nil, err
	}
	return r, nil
}

func unknownRemote(dir, remote string, names []string, outside bool) error {
	switch {
	case strings.ContainsAny(remote, `/\`):
		return fmt.Errorf("there is no repository at %s; give --remote the name of a remote, a URL or a path", remote)
	case outside:
		return fmt.Errorf("%s is in no git repository, so it has no remote %q; give the address to publish to with --remote URL", textfile.Absolute(dir), remote)
	case len(names) > 0:
		return fmt.Errorf("the repository has no remote %q; choose from %s with --remote", remote, strings.Join(names, ", "))
	}
	return fmt.Errorf("the repository has no remote %q; add one with git remote add %s URL, or give the address with --remote URL", remote, remote)
}

func (r *repository) close(ctx context.Context) {
	r.forgetTip(context.WithoutCancel(ctx))
	if r.temporary {
		os.RemoveAll(r.dir)
	}
}

func (r *repository) command(ctx context.Context, args ...string) *exec.Cmd {
	// Names on the branch keep their case, and git must not guess an author from this machine's name.
	always := []string{"-c", "core.ignoreCase=false", "-c", "user.useConfigOnly=true"}
	cmd := exec.CommandContext(ctx, "git", slices.Concat(always, args)...)
	cmd.Dir, cmd.Env = r.dir, append(os.Environ(), "LANGUAGE=en", "LC_ALL=C") // some of its messages are read
	cmd.WaitDelay = waitDelay
	return cmd
}

// output runs git and returns all that it printed. An error holds what it said.
func (r *repository) output(ctx context.Context, args ...string) ([]byte, error) {
	var said bytes.Buffer
	cmd := r.command(ctx, args...)
	cmd.Stderr = &said
	out, err := cmd.Output()
	if errors.Is(err, exec.ErrWaitDelay) { // git has done, and left a helper such as ssh running
		err = nil
	}
	return out, gitError(args[0], err, &said)
}

func (r *repository) git(ctx context.Context, args ...string) (string, error) {
	out, err := r.output(ctx, args...)
	return strings.TrimSpace(string(out)), err
}

func gitError(verb string, err error, said *bytes.Buffer) error {
	if err == nil {
		return nil
	}
	if said.Len() == 0 {
		return fmt.Errorf("git %s: %w", verb, err)
	}
	return fmt.Errorf("git %s: %s", verb, redact(strings.TrimSpace(said.String())))
}

var credentials = lazy.Regexp(`(://)[^/\s]*@`)

// redact takes user names, passwords and tokens out of the URLs in a text.
func redact(text string) string { return credentials().ReplaceAllString(text, "$1") }

// committer returns the user's name, address and the time, as a commit has them.
func (r *repository) committer(ctx context.Context) string {
	if ident, err := r.git(ctx, "var", "GIT_COMMITTER_IDENT"); err == nil {
		return ident
	}
	return fmt.Sprintf("Graunt <graunt@localhost> %d +0000", time.Now().Unix())
}

// waitDelay is how long a helper that git started may hold its output open.
const waitDelay = time.Second
