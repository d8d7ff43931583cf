package site

import (
	"bytes"
	"encoding/xml"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestSitemapsKeepToTheProtocol(t *testing.T) {
	const root = "https://example.org/"
	for _, c := range []struct{ pages, length, files int }{{50_000, 1, 1}, {50_001, 1, 3}, {30_000, 2000, 3}} {
		var addresses, listed, indexed, parts []string
		for i := range c.pages {
			addresses = append(addresses, root+strings.Repeat("a", c.length)+strconv.Itoa(i))
		}
		files := sitemaps(root, addresses)
		for _, f := range files {
			var text bytes.Buffer
			if err := f.Write(&text); err != nil {
				t.Fatal(err)
			}
			var read struct {
				Pages []string `xml:"url>loc"`
				Maps  []string `xml:"sitemap>loc"`
			}
			if err := xml.Unmarshal(text.Bytes(), &read); err != nil || len(read.Pages) > 50_000 || text.Len() > 52_428_800 {
				t.Errorf("%s has %d addresses in %d bytes: %v", f.Path, len(read.Pages), text.Len(), err)
			}
			if listed, indexed = append(listed, read.Pages...), append(indexed, read.Maps...); f.Path != "sitemap.xml" {
				parts = append(parts, root+f.Path)
			}
		}
		if len(files) != c.files || !slices.Equal(listed, addresses) || !slices.Equal(indexed, parts) {
			t.Errorf("%d pages: %d files list %d, with the index %q", c.pages, len(files), len(listed), indexed)
		}
	}
}
