package kinds_test

import (
	"go/build"
	"os"
	"strings"
	"testing"
)

func TestNoKindImportsAnother(t *testing.T) {
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	for _, entry := range entries {
		if !entry.IsDir() || entry.Name() == "testdata" {
			continue
		}
		p, err := build.ImportDir(entry.Name(), 0)
		if err != nil {
			t.Fatal(err)
		}
		for _, path := range p.Imports {
			if strings.Contains(path, "/analysis/kinds") {
				t.Errorf("%s imports %s; move what both need into the kit", entry.Name(), path)
			}
		}
	}
}
