package site

import (
	"os"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/graunt/graunt/report/internal/config"
)

// A promise is a type as templates have known it.
type promise struct {
	kind    string
	members []string
}

type promises struct {
	*testing.T
	types map[string]promise
	held  map[[2]string]bool
}

func TestTemplatesKeepTheirData(t *testing.T) {
	text, err := os.ReadFile("testdata/template-data.txt")
	if err != nil {
		t.Fatal(err)
	}
	p := promises{t, map[string]promise{}, map[[2]string]bool{}}
	for line := range strings.Lines(string(text)) {
		if f := strings.Fields(line); f[0] != "#" {
			p.types[f[0]] = promise{f[1], append(p.types[f[0]].members, f[2:]...)}
		}
	}
	for _, data := range []any{
		layoutData{}, menuEntry{}, chapterData{}, exhibitData{}, frontData{}, resultsData{}, resultData{},
		provenanceData{}, referencesData{}, diagnosticsData{}, checkList{}, glossaryEntry{}, view{}, config.Site{},
	} {
		got := reflect.TypeOf(data)
		p.hold(got.String(), got.String(), got)
	}
}

// hold checks that what a template finds at a path is of the promised type.
func (p promises) hold(path, want string, got reflect.Type) {
	if got.Kind() == reflect.Pointer {
		got = got.Elem()
	}
	kind := got.Kind().String()
	if element, isList := strings.CutPrefix(want, "[]"); isList && strings.Contains("slice array map", kind) {
		p.hold(path+"[]", element, got.Elem())
		return
	}
	if got.PkgPath() == "html/template" {
		kind = got.Name()
	}
	promised, named := p.types[want]
	if !named {
		promised.kind = want
	}
	// A function of the templates takes a plain string or number, and no other type of that kind.
	if kind != promised.kind || !named && got.Name() != want {
		p.Errorf("%s is %s, and was %s", path, got, want)
		return
	}
	if pair := [2]string{want, got.String()}; !p.held[pair] {
		p.held[pair] = true
		for _, member := range promised.members {
			p.holdMember(path, member, got)
		}
	}
}

func (p promises) holdMember(path, member string, of reflect.Type) {
	signature, want, _ := strings.Cut(member, ":")
	name, count, _ := strings.Cut(signature, "/")
	arguments, _ := strconv.Atoi(count) // a field has none
	if m, ok := reflect.PointerTo(of).MethodByName(name); ok && m.Type.NumIn()-1 == arguments {
		p.hold(path+"."+name, want, m.Type.Out(0))
		return
	}
	if of.Kind() == reflect.Struct {
		if f, ok := of.FieldByName(name); ok && arguments == 0 {
			p.hold(path+"."+name, want, f.Type)
			return
		}
	}
	p.Errorf("%s has lost %s", path, signature)
}
