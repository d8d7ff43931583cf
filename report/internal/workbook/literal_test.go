package workbook

import "testing"

// The first case is the example of ECMA-376, part 1, 22.9.2.19.
func TestTextIsNotTakenForACharacterCode(t *testing.T) {
	for text, want := range map[string]string{
		"_x0008_": "_x005F_x0008_", "_x000D_x000a_": "_x005F_x000D_x005F_x000a_", "l_x and e_x": "l_x and e_x",
	} {
		if got := textCell(text); got != `<c t="inlineStr"><is><t>`+want+"</t></is></c>" {
			t.Errorf("%q is stored as %s", text, got)
		}
	}
}
