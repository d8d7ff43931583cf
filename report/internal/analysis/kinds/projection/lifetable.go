package projection

import (
	"cmp"
	"slices"

	"github.com/graunt/graunt/compute/age"
	"github.com/graunt/graunt/compute/lifetable"
	"github.com/graunt/graunt/compute/projection"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/analysis/input"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
	"github.com/graunt/graunt/report/internal/tidy"
)

// selvaratnam is the one method that a life-table analysis does not have.
const selvaratnam = "selvaratnam"

var (
	fromLifeTables = result.Method{
		Summary: msg.T("Survival ratios are those of life tables."),
		Formulas: []string{
			`S_b = \frac{{}_nL_0}{n \, l_0}, \quad S_x = \frac{{}_nL_{x+n}}{{}_nL_x}, \quad S_w = \frac{T_{w+n}}{T_w}`,
		},
	}
	bySelvaratnam = result.Method{
		Summary: msg.T("The life tables are built by the equations of Reed and Merrell " +
			"that reproduce Selvaratnam's ratios."),
		References: []string{"Reed, L. J. and Merrell, M. (1939). A short method for constructing an abridged life " +
			"table. American Journal of Hygiene 30."},
	}
)

func (v *variant) readTables() (err error) {
	const path = "mortality.tables"
	m := &v.mortality
	var t *tidy.Table
	if m.inData {
		t, err = v.data.join(v.job, v.data.mortality)
		v.job.Check("mortality-from-data", nil).Note("No mortality was named, so it is that of the data.")
	} else {
		tables := make([]*tidy.Table, len(m.Tables))
		for i, ref := range m.Tables {
			tables[i] = v.job.Table(ref)
		}
		t, err = v.job.Join(v.option(path), tables)
	}
	if err != nil {
		return err
	}
	v.job.Method(fromLifeTables)
	m.tables, err = v.assumeTable(msg.T("Mortality"), path, t, "age")
	return err
}

// fromLifeTable returns the survival vector of a life table, or of what one can be made from.
func (v *variant) fromLifeTable(g tidy.Group, b base) (survivalVector, error) {
	t, err := v.lifeTable(g)
	if err != nil {
		return nil, err
	}
	s, err := projection.FromTable(t, len(b.ages), v.clock.width)
	if err != nil {
		return nil, v.errorf("mortality", "%v; mortality must start at birth, and for one-year steps be by single "+
			"years (a complete-table analysis gives those, or set step: 5)", err)
	}
	if last := t.Ages[len(t.Ages)-1].Start; last < b.openGroup().Start {
		v.job.Check("mortality-extended", nil).In("survival").Repair().Note("Mortality ends at age %g and the "+
			"population at %s, so the death rate of the last age holds from there on.", last, b.openGroup())
	}
	return slices.Concat([]float64{s.Births}, s.Groups, t.E[:1]), nil
}

func (v *variant) lifeTable(g tidy.Group) (*lifetable.Table, error) {
	option := "mortality"
	if v.mortality.inData {
		option = "data"
	}
	method, separation, err := v.rulesFor(string(input.Sex(g.Key)))
	switch {
	case err != nil:
		return nil, err
	case method == selvaratnam:
		return v.selvaratnamTable(g)
	case method == "" && separation == "" && g.Table.Has("qx", "lx", "Lx", "ex"):
		tables, err := lifetables.Read(v.job, option, g.Table.Take(g.Rows))
		if err != nil {
			return nil, err
		}
		return tables[0].Table, nil
	}
	name := cmp.Or(method, string(lifetable.Standard))
	v.job.Method(result.Method{Summary: msg.T("The life tables are built by the method %q.", name)})
	t, err := lifetables.NewPlainMaker(v.job, option, method, separation).Make(g)
	return t.Table, err
}

// rulesFor returns the method and the separation for a sex. Each is "" if its option is not set.
func (v *variant) rulesFor(sex string) (method, separation string, err error) {
	m := &v.mortality
	if method, err = input.ForSex(v.job, v.option("mortality.method"), m.Method, sex); err != nil {
		return "", "", err
	}
	separation, err = input.ForSex(v.job, v.option("mortality.separation"), m.Separation, sex)
	switch {
	case method != selvaratnam:
		return method, separation, err
	case separation != "":
		return "", "", v.errorf("mortality.separation",
			"the method selvaratnam has its own equations for children; remove separation")
	}
	return method, "", nil
}

func (v *variant) selvaratnamTable(g tidy.Group) (*lifetable.Table, error) {
	if err := v.job.Need(v.option("mortality.method"), g.Table, "mx"); err != nil {
		return nil, err
	}
	rates, err := agesex.Read(g, "mx")
	if err != nil {
		return nil, err
	}
	if !slices.Equal(rates.Ages, age.Abridged(5*(len(rates.Ages)-2))) {
		return nil, v.errorf("mortality.method",
			"the method selvaratnam needs rates at 0, 1-4, 5-9 and so on to an open group; choose another method")
	}
	v.job.Method(bySelvaratnam)
	t, err := projection.SelvaratnamTable(rates.Values)
	if err != nil {
		return nil, rates.Errorf(0, "%v; declare the units of the dataset if its rates are per 1,000", err)
	}
	return t, nil
}
