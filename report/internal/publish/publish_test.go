package publish

import (
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
)

func TestPagesAddress(t *testing.T) {
	for remote, want := range map[string]string{
		"https://github.com/Office/Life-Tables.git":    "https://office.github.io/Life-Tables/",
		"https://user:secret@github.com/office/a.b/":   "https://office.github.io/a.b/",
		"git@github.com:office/tables.git":             "https://office.github.io/tables/",
		"ssh://git@ssh.github.com:443/office/tables":   "https://office.github.io/tables/",
		"git@github.com:123/tables":                    "https://123.github.io/tables/",
		"https://github.com/Office/office.github.io":   "https://office.github.io/",
		"https://github.com.example.org/office/tables": "",
		"https://example.org/github.com/office/tables": "",
		"/srv/git/tables.git":                          "",
	} {
		if got := pagesAddress(remote); got != want {
			t.Errorf("pagesAddress(%q) = %q, want %q", remote, got, want)
		}
	}
}

func TestRedact(t *testing.T) {
	if got := redact("cannot reach 'https://me:p@ss@example.org/a@b.git'"); got != "cannot reach 'https://example.org/a@b.git'" {
		t.Errorf("got %q", got)
	}
}

func TestOrderOfEditions(t *testing.T) {
	for published, want := range map[string]string{
		"2023|2024|2023":                              "2024|2023",
		"2024|2019|2021":                              "2024|2021|2019",
		"2022/23|2023/24|2021/22":                     "2023/24|2022/23|2021/22",
		"Q1 2024|Q4 2023|Q2 2024":                     "Q2 2024|Q1 2024|Q4 2023",
		"v10|v9|v9.1":                                 "v10|v9.1|v9",
		"first|second|third|first":                    "third|second|first",
		"2024 provisional 2|2024 final":               "2024 final|2024 provisional 2",
		"2024 provisional|2025|2024 final":            "2025|2024 final|2024 provisional",
		"2023|draft|2022":                             "draft|2023|2022",
		"15 March 2024|1 December 2024|2nd June 2024": "1 December 2024|2nd June 2024|15 March 2024",
		"Sept 9, 2024|Sept 2, 2024":                   "Sept 9, 2024|Sept 2, 2024",
		"15 mars 2024|1 décembre 2024":                "1 décembre 2024|15 mars 2024",
		"15.03.2024|01.12.2024|20.01.2024":            "01.12.2024|15.03.2024|20.01.2024",
		"3/15/2024|12/1/2024|1/20/2024":               "12/1/2024|3/15/2024|1/20/2024",
		"05/03/2024|01/12/2024":                       "01/12/2024|05/03/2024",
		"2024-12-01|2024-03-15":                       "2024-12-01|2024-03-15",
		"2023|No. 2":                                  "No. 2|2023",
		"2023/24|2025|2023-24":                        "2025|2023-24",
	} {
		var c catalogue
		for name := range strings.SplitSeq(published, "|") {
			c = c.with(name)
		}
		if !slices.Equal(c, strings.Split(want, "|")) {
			t.Errorf("after %s the order is %q, want %s", published, c, want)
		}
	}
}

func TestAnEditionStaysInItsFolder(t *testing.T) {
	for name, want := range map[string]string{
		"2024": "2024", "2023/24": "2023-24", "Édition 2.1": "édition-2.1", "../../x": "x", "..": "", ".git": "git", "a\n\"b\"": "a-b",
	} {
		if got := slug(name); got != want {
			t.Errorf("slug(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestGitHubsLimits(t *testing.T) {
	const mib = 1 << 20
	within := map[string]object{}
	for i := range 10 {
		within["data/c/"+strconv.Itoa(i)+".csv"] = object{strconv.Itoa(i), 100 * mib}
	}
	if problems := beyondLimits(within); problems != nil {
		t.Errorf("ten files of exactly 100 MiB: %q", problems)
	}
	within["index.html"] = object{"page", 25 * mib}
	if problems := beyondLimits(within); len(problems) != 1 || !strings.Contains(problems[0], "site.whole_editions") {
		t.Errorf("a site of 1,025 MiB: %q", problems)
	}
	large := object{"a", 100*mib + 1}
	problems := beyondLimits(map[string]object{"data/c/removed.csv": large, "editions/2024/data/c/removed.csv": large})
	if len(problems) != 1 || !strings.HasSuffix(problems[0], "add c to site.compress") {
		t.Errorf("a file of 100 MiB and a byte: %q", problems)
	}
}

// The address is only read from the configuration: git asks no server for it.
func TestOnlyGitHubOrStrictRefusesALargeSite(t *testing.T) {
	if _, err := exec.LookPath("git"); err != nil {
		projecttest.Lacks(t, "git on PATH")
	}
	for remote, refused := range map[string]bool{"git@github.com:office/tables.git": true, "/srv/tables.git": false} {
		j := &job{branch: &branch{repository: &repository{dir: t.TempDir(), remote: remote}}}
		j.outcome.Oversize = []string{"too large"}
		if err := j.refusal(t.Context(), Options{DryRun: true}); (err != nil) != refused {
			t.Errorf("%s: %v", remote, err)
		}
		if j.refusal(t.Context(), Options{Strict: true}) == nil {
			t.Errorf("%s is not refused under --strict", remote)
		}
	}
}
