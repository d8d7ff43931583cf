package config_test

import (
	"testing"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/projecttest"
)

func TestAddressNeedsNoScheme(t *testing.T) {
	for given, want := range map[string]string{
		"example.org/tables": "https://example.org/tables",
		"http://example.org": "http://example.org",
		"/tables/":           "/tables/",
	} {
		p, err := config.Load(projecttest.Write(t, "site: {url: "+given+"}\n"))
		if err != nil {
			t.Fatal(err)
		}
		if p.Site.URL != want {
			t.Errorf("%s is read as %s, want %s", given, p.Site.URL, want)
		}
	}
}
