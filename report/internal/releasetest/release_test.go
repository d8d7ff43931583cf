package releasetest

import (
	"bytes"
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"github.com/graunt/graunt/report"
)

const repository = "../../.."

// A release is the folder of its fixtures.
type release string

// eachRelease runs a test for each commit in .ci/releases.
func eachRelease(t *testing.T, test func(*testing.T, release)) {
	t.Helper()
	for _, commit := range readLines(t, filepath.Join(repository, ".ci", "releases")) {
		t.Run(commit, func(t *testing.T) { test(t, release(filepath.Join("testdata", commit))) })
	}
}

func (r release) file(name string) string { return filepath.Join(string(r), name) }

func (r release) archive(t *testing.T, name string) Files {
	t.Helper()
	files, err := ReadArchive(r.file(name + ".txtar"))
	if err != nil || len(files) == 0 {
		t.Fatalf("%s has no files of %s: %v", r, name, err)
	}
	return files
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readLines(t *testing.T, file string) []string {
	t.Helper()
	text, err := os.ReadFile(file)
	check(t, err)
	lines := Lines(text)
	if len(lines) == 0 {
		t.Fatalf("%s lists nothing", file)
	}
	return lines
}

// laidOut writes the files into a new folder.
func laidOut(t *testing.T, files Files) string {
	t.Helper()
	dir := t.TempDir()
	check(t, files.Write(dir))
	return dir
}

func TestConfigurationKeys(t *testing.T) {
	text, err := report.Schema()
	check(t, err)
	now, err := KeysOf(text)
	check(t, err)
	if diff := gocmp.Diff(now, ParseKeys(now.List())); diff != "" {
		t.Errorf("a stored list would not keep today's keys:\n%s", diff)
	}
	eachRelease(t, func(t *testing.T, r release) {
		then := ParseKeys([]byte(strings.Join(readLines(t, r.file("keys.txt")), "\n")))
		for _, broken := range then.BrokenBy(now) {
			t.Error(broken)
		}
	})
}

func TestBrokenKeysAreFound(t *testing.T) {
	for _, c := range []struct{ then, now, want string }{
		{`a "x"`, `a "x" "y"`, ""},
		{`a "x"`, `a string`, ""},
		{`a integer:1..5 required`, `a number:0..`, ""},
		{`a object;a.b string`, `a object or-list;a.b string;a.c object;a.c.d string required`, ""},
		{`a string or-list`, `a string array;a[] string number`, ""},
		{`a string`, `b string`, "a is gone"},
		{`a "x" "y"`, `a "x"`, `a has lost "y"`},
		{`a number`, `a integer`, "a has lost number"},
		{`a number:0..5`, `a number:0..4`, "a has lost number:0..5"},
		{`a string or-list`, `a string`, "a has lost array;a[] is gone"},
		{`a integer default=1`, `a integer default=2`, "a has lost default=1"},
		{`a string`, `a string required`, "a has gained required"},
		{`a object`, `a object;a.b string required`, "a.b has gained required"},
		{`a string`, `a string limit:maxLength=3`, "a has gained limit:maxLength=3"},
	} {
		parse := func(s string) Keys { return ParseKeys([]byte(strings.ReplaceAll(s, ";", "\n"))) }
		if got := strings.Join(parse(c.then).BrokenBy(parse(c.now)), ";"); got != c.want {
			t.Errorf("from %s to %s: got %q, want %q", c.then, c.now, got, c.want)
		}
	}
}

// Every call has --help, so the flags are parsed and no command runs. A flag may be hidden, but not removed.
func TestCommandsAndFlags(t *testing.T) {
	_, err := os.ReadDir(filepath.Join(repository, "cmd", "graunt")) // so that a change there voids a cached result
	check(t, err)
	dir := t.TempDir()
	program := filepath.Join(dir, "graunt.exe")
	_, err = Run(repository, "go", "build", "-o", program, "./cmd/graunt")
	check(t, err)
	eachRelease(t, func(t *testing.T, r release) {
		for _, line := range readLines(t, r.file("commands.txt")) {
			call, fallback, takesValue := strings.Cut(line, "=")
			command, flag, isFlag := strings.Cut(call, " -")
			args := append(strings.Fields(command)[1:], "--help")
			if isFlag {
				args = append(args, "-"+flag) // last, where a switch that came to need a value would lack one
			}
			if takesValue {
				if _, err := Run(dir, program, args...); err == nil {
					t.Errorf("%s no longer takes a value", call)
				}
				args = append(args, cmp.Or(strings.Trim(fallback, `"`), "key=value"))
			}
			help, err := Run(dir, program, args...)
			switch {
			case err != nil:
				t.Errorf("%s is refused: %v", call, err)
			case !bytes.Contains(help, []byte("Usage:\n  "+command)):
				t.Errorf("%s is no longer a command:\n%s", command, help)
			case fallback != "" && slices.ContainsFunc(Lines(help), func(usage string) bool {
				return strings.Contains(usage, "  -"+flag+" ") && !strings.HasSuffix(usage, "(default "+fallback+")")
			}):
				t.Errorf("the default of %s is no longer %s:\n%s", call, fallback, help)
			}
		}
	})
}

func TestArchiveKeepsEveryByte(t *testing.T) {
	page := strings.Repeat("line\n", 20)
	want := Files{
		"empty": {}, "unended": []byte("a"), "binary": {0xff, 0, '\n'}, "marked": []byte("-- a --\n"),
		"a/page": []byte(page + "one"), "b/page": []byte(page + "two:\r"), "c/page": []byte(page + "one"),
	}
	got, err := ReadArchive(filepath.Join(laidOut(t, Files{"all": want.Archive("A comment.")}), "all"))
	check(t, err)
	if diff := gocmp.Diff(want, got, gocmp.Comparer(bytes.Equal)); diff != "" {
		t.Error(diff)
	}
}
