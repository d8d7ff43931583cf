package config

import (
	"net/url"
	"strings"

	"github.com/graunt/graunt/report/internal/diag"
)

// A Correction tells readers what was put right in an edition after it was published.
type Correction struct {
	Edition string `yaml:"edition" required:"true" doc:"The edition that was corrected, as site.edition names it."`
	Date    string `yaml:"date" doc:"The date of the correction, shown as written."`
	Note    string `yaml:"note" required:"true" doc:"What was wrong, and which figures changed."`
}

// OwnCorrections returns the corrections of this edition.
func (s *Site) OwnCorrections() (own []Correction) {
	for _, c := range s.Corrections {
		if strings.EqualFold(c.Edition, s.Edition) && strings.TrimSpace(c.Note) != "" {
			own = append(own, c)
		}
	}
	return own
}

// settleURL refuses a public address that pages cannot be added to, and escapes what an address may not hold.
// One that starts with its host gets https://, as in a browser. A path from the root of the host stays as it is.
func (p *Project) settleURL() error {
	if p.Site.URL == "" {
		return nil
	}
	at := p.Places.At("site.url")
	text := strings.TrimSpace(p.Site.URL)
	if host, _, _ := strings.Cut(text, "/"); strings.Contains(strings.Trim(host, "."), ".") &&
		!strings.Contains(host, ":") {
		text = "https://" + text
	}
	address, err := url.Parse(text)
	switch {
	case err != nil || !strings.HasPrefix(text, "/") && !isOnTheWeb(address):
		return diag.Errorf(at, "%q is not a whole address; write it as in https://example.org/tables/", p.Site.URL)
	case address.User != nil:
		return diag.Errorf(at, "the address would publish a user name or password; remove all before the @")
	case strings.ContainsAny(p.Site.URL, "?#"):
		return diag.Errorf(at, "%q is not the address of a folder; remove the ? or # and what follows", p.Site.URL)
	}
	p.Site.URL = address.String()
	return nil
}

func isOnTheWeb(address *url.URL) bool {
	return address.Hostname() != "" && (address.Scheme == "https" || address.Scheme == "http")
}
