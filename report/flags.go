package report

import (
	"strconv"
	"strings"

	"github.com/graunt/graunt/report/internal/lazy"
)

// advised matches an option as a message writes it for config.yaml, with the words that lead up to it.
var advised = lazy.Regexp(`\b(in the dataset with |[sS]et )?(?:` +
	`(columns|where|units|recode|drop|set|across): (\{(?:[^{}]|\{[^{}]*\})*\})|` +
	`(units|decimal|sheets_as|age_is|each_row|population_at|encoding|close|zero): ([\w-]+|\["-"\])|` +
	`(from|method): (counts|[mql]x|standard|actuarial|constant-hazard)\b)`)

// pairIn matches one entry of a YAML mapping that is written on one line.
var pairIn = lazy.Regexp(`([^\s{,][^:{]*): ("(?:[^"\\]|\\.)*"|[^,}]+)`)

// asFlags rewrites the options that a message advises as the flags of a command.
func asFlags(message string) string {
	return advised().ReplaceAllStringFunc(message, func(found string) string {
		m := advised().FindStringSubmatch(found)
		lead := map[string]string{"in the dataset with ": "with ", "set ": "add ", "Set ": "Add "}[m[1]]
		key, value := m[2]+m[4]+m[6], m[3]+m[5]+m[7]
		switch key {
		case "close", "from", "method":
			return lead + "--option " + key + "=" + value
		case "columns", "where":
			var flags []string
			for _, pair := range pairIn().FindAllStringSubmatch(value, -1) {
				if text, err := strconv.Unquote(pair[2]); err == nil {
					pair[2] = text
				}
				flags = append(flags, "--"+strings.TrimSuffix(key, "s")+" "+shellWord(pair[1]+"="+pair[2]))
			}
			return lead + strings.Join(flags, " ")
		}
		return lead + "--read " + shellWord(key+"="+value)
	})
}

// shellWord quotes an argument if a shell would part or change it.
func shellWord(text string) string {
	if !strings.ContainsAny(text, " \t'\"\\$&|;<>(){}[]*?!#~`") {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
