// Package releasetest holds today's Graunt to what each release promised. Its tests use only the package report and
// the command. The code beside them reads and writes the fixtures, which README.md describes.
package releasetest

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rogpeppe/go-internal/txtar"
)

// Files are the contents of a folder, by slash-separated path.
type Files map[string][]byte

// In an archive, a remark after a file's name lets txtar hold any bytes, and hold them once.
const (
	remarkMark = " | "
	unended    = "no final newline"
	encoded    = "base64"
	like       = "like " // an earlier file, but for the numbered lines that follow
)

var newline = []byte("\n")

// Names lists the paths in order.
func (f Files) Names() []string { return slices.Sorted(maps.Keys(f)) }

// Under returns the files of a folder, given with its final slash, by their paths within it.
func (f Files) Under(folder string) Files {
	within := Files{}
	for name, content := range f {
		if rest, ok := strings.CutPrefix(name, folder); ok {
			within[rest] = content
		}
	}
	return within
}

// ReadFolder reads every file under dir but git's own.
func ReadFolder(dir string) (Files, error) {
	files, folder := Files{}, os.DirFS(dir)
	err := fs.WalkDir(folder, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case name == ".git":
			return fs.SkipDir
		case !entry.IsDir():
			files[name], err = fs.ReadFile(folder, name)
		}
		return err
	})
	return files, err
}

// Write puts the files under dir.
func (f Files) Write(dir string) error {
	for name, content := range f {
		file := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(file, content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// Archive returns the files as txtar, from which [ReadArchive] gets every byte back.
func (f Files) Archive(comment string) []byte {
	archive := &txtar.Archive{Comment: []byte(comment + "\n\n")}
	names := f.Names()
	for i, name := range names {
		archive.Files = append(archive.Files, f.entry(name, names[:i]))
	}
	return txtar.Format(archive)
}

func (f Files) entry(name string, earlier []string) txtar.File {
	content := f[name]
	if len(content) == 0 {
		return txtar.File{Name: name}
	}
	for _, twin := range earlier {
		if path.Base(twin) != path.Base(name) {
			continue
		}
		if changes, ok := changedLines(f[twin], content); ok && len(changes) < len(content)/2 && utf8.Valid(changes) {
			return txtar.File{Name: name + remarkMark + like + twin, Data: changes}
		}
	}
	switch {
	case !utf8.Valid(content) || len(txtar.Parse(content).Files) > 0:
		lines := slices.Collect(slices.Chunk(base64.StdEncoding.AppendEncode(nil, content), 120))
		return txtar.File{Name: name + remarkMark + encoded, Data: bytes.Join(lines, newline)}
	case !bytes.HasSuffix(content, newline):
		name += remarkMark + unended
	}
	return txtar.File{Name: name, Data: content}
}

// changedLines lists the lines of b that differ from a's, each after its number, if the two have as many.
func changedLines(a, b []byte) (changes []byte, ok bool) {
	from, to := bytes.Split(a, newline), bytes.Split(b, newline)
	if len(from) != len(to) {
		return nil, false
	}
	for i, line := range to {
		if !bytes.Equal(from[i], line) {
			changes = fmt.Appendf(changes, "%d:%s\n", i+1, line)
		}
	}
	return changes, true
}

// changeLines undoes changedLines.
func changeLines(a, changes []byte) ([]byte, error) {
	lines := bytes.Split(a, newline)
	for change := range bytes.Lines(changes) {
		number, line, _ := bytes.Cut(bytes.TrimSuffix(change, newline), []byte(":"))
		n, err := strconv.Atoi(string(number))
		if err != nil || n < 1 || n > len(lines) {
			return nil, fmt.Errorf("there is no line %q", number)
		}
		lines[n-1] = line
	}
	return bytes.Join(lines, newline), nil
}

// ReadArchive reads a txtar file, plain or written by [Files.Archive].
func ReadArchive(file string) (Files, error) {
	archive, err := txtar.ParseFile(file)
	if err != nil {
		return nil, err
	}
	files := Files{}
	for _, entry := range archive.Files {
		name, remark, _ := strings.Cut(entry.Name, remarkMark)
		switch twin, isTwin := strings.CutPrefix(remark, like); {
		case remark == "":
			files[name] = entry.Data
		case remark == unended:
			files[name] = bytes.TrimSuffix(entry.Data, newline)
		case remark == encoded:
			files[name], err = base64.StdEncoding.AppendDecode(nil, entry.Data)
		case isTwin && files[twin] != nil:
			files[name], err = changeLines(files[twin], entry.Data)
		default:
			err = fmt.Errorf("cannot follow the remark %q", remark)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", file, name, err)
		}
	}
	return files, nil
}

// Lines returns the lines of a list, without blank ones and comments.
func Lines(text []byte) []string {
	return slices.DeleteFunc(strings.Split(string(text), "\n"), func(line string) bool {
		return strings.TrimSpace(line) == "" || line[0] == '#'
	})
}
