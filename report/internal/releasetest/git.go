package releasetest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// Isolated holds the variables that keep the user's git settings from a run, and give its commits an author.
var Isolated = []string{
	"GIT_CONFIG_NOSYSTEM=1", "GIT_CONFIG_GLOBAL=" + os.DevNull,
	"GIT_AUTHOR_NAME=Author", "GIT_AUTHOR_EMAIL=author@example.org",
	"GIT_COMMITTER_NAME=Author", "GIT_COMMITTER_EMAIL=author@example.org",
}

// Run runs a program in dir, with the variables [Isolated], and returns its standard output.
func Run(dir, program string, args ...string) ([]byte, error) {
	var messages strings.Builder
	command := exec.Command(program, args...)
	command.Dir, command.Env, command.Stderr = dir, append(os.Environ(), Isolated...), &messages
	out, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("%s %s: %w\n%s", filepath.Base(program), strings.Join(args, " "), err, &messages)
	}
	return out, nil
}

// Published returns the files on the branch gh-pages of a local repository.
func Published(remote string) (Files, error) {
	clone, err := os.MkdirTemp("", "graunt-pages-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(clone)
	if _, err := Run(clone, "git", "clone", "-q", "-b", "gh-pages", remote, "."); err != nil {
		return nil, err
	}
	return ReadFolder(clone)
}
