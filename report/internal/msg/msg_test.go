package msg_test

import (
	"testing"
	"time"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/report/internal/locale"
	"github.com/graunt/graunt/report/internal/msg"
)

func speaking(t *testing.T, tag string, words map[string]string) *locale.Locale {
	t.Helper()
	l, err := locale.New(tag)
	if err != nil {
		t.Fatal(err)
	}
	l.Words = words
	return l
}

func TestEnglish(t *testing.T) {
	names := []string{"a", "b", "c"}
	for want, text := range map[string]msg.Text{
		"":                                  msg.Join(msg.Name(""), msg.Text{}),
		"Within 5%.":                        msg.T("Within 5%%."),
		"+1.50 at 1-4 in 1971.":             msg.T("%+.2f at %s in %g.", 1.5, age.Group{Start: 1, Width: 4}, 1971.0),
		"-12,345.7, 1234 and 1,234.":        msg.T("%.1f, %d and %d.", -12345.67, 1234, msg.Count(1234)),
		`Set where: {year: 1} in "x", "x".`: msg.T("Set where: {year: %d} in %q, %[2]q.", 1, "x"),
		"1 row, 0 rows, 1.0 rows":           msg.T("%d {1|row|rows}, %d {2|row|rows}, %.1f {3|row|rows}", 1, 0, 1.0),
		"Ages a and 2 more":                 msg.T("{1|Age|Ages} %s", msg.Some(names, 1)),
		"Age a":                             msg.T("{1|Age|Ages} %s", msg.And(names[:1])),
		"a, b and c":                        msg.And(names),
		"One. Two. Three.": msg.Join(msg.Join(msg.T("One."), msg.T("Two.")), msg.Text{},
			msg.T("Three.")),
		"9 October 1971": msg.Date(time.Date(1971, 10, 9, 0, 0, 0, 0, time.UTC)),
		"A label with {1} and %d stays text": msg.T("A label with %s stays %s",
			msg.Label("{1} and %d"), msg.Name("text")),
	} {
		if got := text.String(); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTranslation(t *testing.T) {
	german := speaking(t, "de", map[string]string{
		"{1} of {2} is {3}%.": "{3} % sind {1} von {2}.", "male": "männlich", "{1} and {2}": "{1} und {2}",
		"Age": "Alter", "Life expectancy at 65": "Fernere Lebenserwartung", "{1} left": "{3} übrig",
	})
	for want, text := range map[string]msg.Text{
		"95,5 % sind 19.100 von 20.000.": msg.T("%d of %.0f is %.1f%%.", 19100, 20000.0, 95.5),
		"männlich und male":              msg.And([]msg.Text{msg.Label("male"), msg.Name("male")}),
		"Alter":                          msg.InSentence(msg.T("Age")),
		"Fernere Lebenserwartung":        msg.T("Life expectancy at %d", 65),
		"Life expectancy at 0,5":         msg.T("Life expectancy at %g", 0.5),
		"{3} übrig":                      msg.T("%d left", 1),
	} {
		if got := text.In(german); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// The forms are those of Unicode's CLDR: French counts 0 and 1.5 as singular, and Polish has four forms.
func TestPluralsFollowTheLanguage(t *testing.T) {
	const key = "{1} {1|year|years}"
	french := speaking(t, "fr", map[string]string{key: "{1} {1|an|ans}"})
	polish := speaking(t, "pl", map[string]string{key: "{1} {1|rok|lata|lat|roku}"})
	for _, c := range []struct {
		l    *locale.Locale
		n    float64
		want string
	}{
		{french, 0, "0 an"}, {french, 1.5, "1,5 an"}, {french, 2, "2 ans"},
		{polish, 1, "1 rok"}, {polish, 22, "22 lata"}, {polish, 12, "12 lat"}, {polish, 1.5, "1,5 roku"},
		{speaking(t, "fr", nil), 0, "0 years"},
		{speaking(t, "ja", map[string]string{key: "{1}{1|年}"}), 3, "3年"},
	} {
		if got := msg.T("%g {1|year|years}", c.n).In(c.l); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}
