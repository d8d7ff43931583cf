package measure_test

import (
	"testing"

	"github.com/graunt/graunt/report/internal/projecttest"
	"github.com/graunt/graunt/report/internal/result"
)

func TestDisparity(t *testing.T) {
	r := projecttest.RunSingle(t, "disparity", "", levelTable)
	r.Near(10, 1e-9, "a.summary", "disparity")
	r.Near(0.5, 1e-9, "a.summary", "gini")
	r.Near(1, 1e-9, "a.summary", "entropy")
	r.Says("a", "wide-open-group", result.Note, "37%")
	projecttest.Refused(t, projecttest.Single("disparity", "", changingCauses), "is by cause")
}

func TestPrintedTablesAreWorkedThrough(t *testing.T) {
	r := projecttest.RunSingle(t, "disparity", "", "age,qx,lx,Lx,ex\n98,0.5,100,75,2.75\n99,0.5,50,37.5,2\n")
	r.Near(1.75, 1e-12, "a.summary", "ex")
	r.Says("a", "inconsistent-table", result.Warn, "2.75")
	r.Says("a", "open-group", result.Note, "99+")
}

func TestDisparityOfAPeriod(t *testing.T) {
	const period = "year,age,deaths,population\n2018-2020,60+,300,1000\n"
	projecttest.Refused(t, projecttest.Single("disparity", "", period), "set deaths_over")
	projecttest.RunSingle(t, "disparity", "deaths_over: 3", period).Near(10, 1e-9, "a.summary", "disparity")
}
