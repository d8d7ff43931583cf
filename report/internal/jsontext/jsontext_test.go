package jsontext

import (
	"encoding/json"
	"testing"
)

func TestTheTextIsThatOfPackageJSON(t *testing.T) {
	lists := [][]string{{}, {""}, {"1–4", "</script>", "a\xffb", "\xe2\x80"}}
	for r := range rune(0x2100) {
		lists = append(lists, []string{"x" + string(r), string(r + 0xE000)})
	}
	for _, list := range lists {
		want, err := json.Marshal(list)
		if got := AppendList(nil, list, AppendString); err != nil || string(got) != string(want) {
			t.Fatalf("%q is written %s; want %s (%v)", list, got, want, err)
		}
	}
}
