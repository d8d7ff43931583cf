package projecttest

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io"
	"io/fs"
	"maps"
	"os"
	"path"
	"testing"
)

// Unpacked returns the text of every file in a folder by its path, with workbooks and other archives opened.
func Unpacked(t testing.TB, dir string) map[string]string {
	t.Helper()
	files, err := unpack(os.DirFS(dir), "")
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func unpack(tree fs.FS, prefix string) (map[string]string, error) {
	files := map[string]string{}
	return files, fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := fs.ReadFile(tree, name)
		if archive, notZip := zip.NewReader(bytes.NewReader(data), int64(len(data))); notZip == nil {
			within, err := unpack(archive, path.Join(prefix, name))
			maps.Copy(files, within)
			return err
		}
		if compressed, notGzip := gzip.NewReader(bytes.NewReader(data)); notGzip == nil {
			data, err = io.ReadAll(compressed)
		}
		files[path.Join(prefix, name)] = string(data)
		return err
	})
}
