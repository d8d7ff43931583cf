package model_test

import (
	"math"
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestAnEmptyRowIsLeftOutAndAZeroIsNot(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}", `a: {kind: model-table, system: brass, data: d}
-- d.csv --
district,alpha
Level,0
Moor,
Vale,-0.5`))
	r.Near(0, 0, "a.parameters", "alpha", "district=Level")
	r.Says("a", "left-out", result.Warn, "Moor")
	if e0 := r.Value("a.summary", "e0", "district=Moor"); !math.IsNaN(e0) {
		t.Errorf("the empty row has an e0 of %g", e0)
	}
}

func TestNoDeathsAtTheAgesThatCount(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}", `matched: {kind: model-table, data: d, match: q5}
  un: {kind: model-table, system: un, data: d, ages: 0-1}
  brass: {kind: model-table, system: brass, data: d, ages: 1-5}
-- d.csv --
area,age,qx
Moor,0,0
Moor,1-4,0
Moor,5-9,0.01
Vale,0,0.05
Vale,1-4,0.02
Vale,5-9,0.01`))
	r.Near(1-0.95*0.98, 1e-9, "matched.summary", "q5", "area=Vale")
	r.Says("matched", "left-out", result.Warn, "Moor: Nobody died before age 5")
	r.Says("un", "left-out", result.Warn, "Moor: Too few ages")
	r.Says("brass", "left-out", result.Warn, "Moor: Too few ages")
}

// counts has an empty area first, so that a table matched to its group by place would go astray.
const counts = `
-- d.csv --
area,age,deaths,population
Moor,60-64,0,0
Moor,65+,0,0
Vale,60-64,30,1000
Vale,65+,300,3000
-- e.csv --
age,qx
60-64,0.1
65+,1`

func TestGroupsStayWithTheirTables(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}\n  e: {file: e.csv}",
		`vale: {kind: life-table, data: d, where: {area: Vale}}
  a: {kind: compare, data: d, against: e}
  thrice: {kind: compare, data: d, against: e, deaths_over: 3}
  third: {kind: life-table, data: d, deaths_over: 3}`+counts))
	r.Near(r.Value("vale", "qx", "age=60"), 0, "a.differences", "qx", "area=Vale")
	r.Near(r.Value("third", "qx", "age=60"), 0, "thrice.differences", "qx", "area=Vale")
	if s2 := r.Value("a", "s2", "area=Moor", "subject=d"); !math.IsNaN(s2) {
		t.Errorf("the empty area has an s² of %g", s2)
	}
}

func TestAReferenceThatLacksAGroupSaysSo(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}\n  e: {file: e.csv}", `tables: {kind: life-table, data: d}
  a: {kind: compare, data: e, against: tables}`+counts))
	r.Says("a", "left-out", result.Warn, `Some groups of "tables"`)
}

func TestDeathsOverIsForTheDataAlone(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}", `a: {kind: compare, data: d, against: d, deaths_over: 3}
  plain: {kind: life-table, data: d}
-- d.csv --
age,deaths,population
60-64,30,1000
65+,300,3000`))
	r.Near(r.Value("plain", "qx", "age=60"), 0, "a.differences", "reference_qx")
}

func TestAComputedValueOutOfReach(t *testing.T) {
	r := projecttest.Run(t, project("d: {file: d.csv}", `light: {kind: model-table, system: brass, data: d}
  a: {kind: model-table, data: light.summary}
-- d.csv --
area,e0
Moor,88
Vale,70`))
	r.Says("a", "left-out", result.Warn, "Moor: Its e0 is 88")
	r.Near(70, 1e-8, "a.summary", "e0", "area=Vale")
	refused(t, [][3]string{{"kind: model-table, data: d", "area,e0\nMoor,88\nVale,70", "no table with e0 88"}})
}
