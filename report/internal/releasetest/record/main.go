// Record writes the fixtures of a release, with that release's own program. From the root of the repository:
//
//	go run ./report/internal/releasetest/record COMMIT [PROGRAM]
//
// Without PROGRAM, it builds one from the commit.
package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/graunt/graunt/report/internal/releasetest"
)

func main() {
	if len(os.Args) < 2 || len(os.Args) > 3 {
		fmt.Fprintln(os.Stderr, "usage: go run ./report/internal/releasetest/record COMMIT [PROGRAM]")
		os.Exit(2)
	}
	if err := record(os.Args[1], strings.Join(os.Args[2:], "")); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func record(commit, program string) error {
	fixtures := filepath.Join("report", "internal", "releasetest", "testdata", commit)
	project, err := releasetest.ReadArchive(filepath.Join(fixtures, "project.txtar"))
	if err != nil {
		return err
	}
	work, err := os.MkdirTemp("", "graunt-record-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	if program, err = unpack(commit, program, work); err != nil {
		return err
	}
	templates, err := releasetest.ReadFolder(filepath.Join(work, "themes", "monograph", "templates"))
	if err != nil {
		return err
	}
	pages, err := publish(program, project, filepath.Join(work, "recorded"))
	if err != nil {
		return err
	}
	schema, err := releasetest.Run(work, program, "schema")
	if err != nil {
		return err
	}
	keys, err := releasetest.KeysOf(schema)
	if err != nil {
		return err
	}
	commands, err := listCommands(program)
	if err != nil {
		return err
	}
	return releasetest.Files{
		"gh-pages.txtar":  pages.Archive("The branch gh-pages after this release published project.txtar."),
		"templates.txtar": templates.Archive("The built-in templates of this release."),
		"keys.txt":        append([]byte("# The keys of config.yaml, in the notation of keys.go.\n"), keys.List()...),
		"commands.txt":    []byte("# A flag with = takes a value, and its default follows.\n" + commands),
	}.Write(fixtures)
}

// unpack puts the release's source into work, and returns the absolute path of its program.
func unpack(commit, program, work string) (string, error) {
	if _, err := releasetest.Run(".", "git", "archive", "-o", filepath.Join(work, "source.tar"), commit); err != nil {
		return "", err
	}
	if _, err := releasetest.Run(work, "tar", "-xf", "source.tar"); err != nil {
		return "", err
	}
	if program != "" {
		return filepath.Abs(program)
	}
	program = filepath.Join(work, "graunt.exe")
	_, err := releasetest.Run(work, "go", "build", "-o", program, "./cmd/graunt")
	return program, err
}

func publish(program string, project releasetest.Files, dir string) (releasetest.Files, error) {
	if err := project.Write(filepath.Join(dir, "project")); err != nil {
		return nil, err
	}
	remote := filepath.Join(dir, "remote.git")
	if _, err := releasetest.Run(dir, "git", "init", "-q", "--bare", remote); err != nil {
		return nil, err
	}
	if _, err := releasetest.Run(dir, program, "publish", "project", "--strict", "--remote", remote); err != nil {
		return nil, err
	}
	return releasetest.Published(remote)
}

var (
	commandSection = regexp.MustCompile(`(?s)\nAvailable Commands:\n(.*?)\n\n`)
	flagLine       = regexp.MustCompile(`(?m)^  (?:(-\w),|   ) (--[\w-]+)( \S+)?  .*?(?:\(default (.*)\))?$`)
)

// listCommands returns a line for a command and for each of its flags, then those of its subcommands.
func listCommands(program string, command ...string) (string, error) {
	help, err := releasetest.Run(".", program, append(command, "--help")...)
	if err != nil {
		return "", err
	}
	name := strings.Join(append([]string{"graunt"}, command...), " ")
	list := name + "\n"
	for _, flag := range flagLine.FindAllStringSubmatch(string(help), -1) {
		short, long, value := flag[1], flag[2], ""
		if flag[3] != "" {
			value = "=" + flag[4]
		}
		if list += name + " " + long + value + "\n"; short != "" {
			list += name + " " + short + value + "\n"
		}
	}
	if section := commandSection.FindSubmatch(help); section != nil {
		for _, line := range releasetest.Lines(section[1]) {
			inner, err := listCommands(program, append(command, strings.Fields(line)[0])...)
			if err != nil {
				return "", err
			}
			list += inner
		}
	}
	return list, nil
}
