package publish

import (
	"context"
	"strings"

	"github.com/graunt/graunt/report/internal/lazy"
)

// address returns where the branch is served, ending in a slash, or "" when that cannot be told.
func (b *branch) address(ctx context.Context) string {
	if text, err := b.read(ctx, "CNAME"); err == nil {
		if words := strings.Fields(string(text)); len(words) > 0 && domain().MatchString(words[0]) {
			return "https://" + strings.ToLower(words[0]) + "/"
		}
	}
	return b.onPages(ctx)
}

// onPages returns where GitHub Pages serves the remote, or "" for one that is not on GitHub.
func (r *repository) onPages(ctx context.Context) string {
	remote, err := r.git(ctx, "ls-remote", "--get-url", "--", r.remote) // which asks no server
	if err != nil {
		return ""
	}
	return pagesAddress(remote)
}

var (
	domain   = lazy.Regexp(`^[\pL\pN-]+(\.[\pL\pN-]+)+$`)
	onGitHub = lazy.Regexp(`(?i)^(?:[a-z+]+://)?(?:[^/@]*@)?(?:www\.|ssh\.)?github\.com(?::\d+/|:/?|/)([\w-]+)/([\w.-]+?)(?:\.git)?/?$`)
)

// pagesAddress returns where GitHub Pages serves a repository, or "" for one that is not on GitHub.
func pagesAddress(remote string) string {
	m := onGitHub().FindStringSubmatch(remote)
	if m == nil {
		return ""
	}
	host := strings.ToLower(m[1]) + ".github.io"
	if strings.EqualFold(m[2], host) {
		return "https://" + host + "/"
	}
	return "https://" + host + "/" + m[2] + "/"
}
