package publish

import (
	"fmt"
	"path"
	"slices"
	"strings"
)

// GitHub blocks a push with a file over 100 MiB, and allows a site on Pages 1 GB.
const (
	largestFile = 100 << 20
	largestSite = 1 << 30
)

const mebibyte float64 = 1 << 20

// beyondLimits words each way in which the files of a branch are too large for GitHub, with a way out.
func beyondLimits(files map[string]object) (problems []string) {
	var total, downloads int64
	var large []string
	for name, f := range files {
		if total += f.size; path.Ext(name) == ".csv" {
			downloads += f.size
		}
		if f.size > largestFile {
			large = append(large, name)
		}
	}
	slices.Sort(large)
	said := map[object]bool{} // the newest edition is there twice
	for _, name := range large {
		if f := files[name]; !said[f] {
			said[f] = true
			problems = append(problems, fmt.Sprintf("%s has %.1f MiB, and GitHub blocks a file over 100 MiB; %s",
				name, float64(f.size)/mebibyte, shrinkFile(name)))
		}
	}
	if total > largestSite {
		problems = append(problems, fmt.Sprintf("%s would hold %.0f MiB, %.0f of them in CSV files, and GitHub Pages "+
			"allows 1 GB; set site.whole_editions to keep older editions as zip files, "+
			"or list the largest analyses under site.compress",
			branchName, float64(total)/mebibyte, float64(downloads)/mebibyte))
	}
	return problems
}

// shrinkFile says how to make a file of the branch smaller.
func shrinkFile(name string) string {
	parts := strings.Split(name, "/")
	if len(parts) > 2 && parts[0] == "editions" {
		parts = parts[2:]
	}
	switch {
	case len(parts) == 3 && parts[0] == "data" && path.Ext(name) == ".csv":
		return fmt.Sprintf("add %s to site.compress", parts[1])
	case parts[0] == archiveName:
		return "raise site.whole_editions, or move that edition to another host"
	case parts[0] == "files":
		return "put it on another host, and link to it there"
	}
	return "publish fewer groups or years with where, or divide the report"
}
