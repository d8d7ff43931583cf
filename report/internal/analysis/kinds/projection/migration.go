package projection

import (
	"cmp"
	"math"

	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/msg"
	"github.com/graunt/graunt/report/internal/result"
)

type migrationOptions struct {
	PerYear   config.Either[float64, config.Ref] `yaml:"per_year" doc:"Net migrants a year: a number, or a table that may be by year, sex and age."`
	PerStep   config.Either[float64, config.Ref] `yaml:"per_step" doc:"The same for a whole step."`
	Pattern   config.Either[string, config.Ref]  `yaml:"pattern" enum:"young-adults,pro-rata" default:"" doc:"How totals are spread over ages: young-adults by default, pro-rata, or a table of shares."`
	MaleShare *float64                           `yaml:"male_share" min:"0" max:"1" doc:"The share of migrants who are male, where the numbers are not by sex; by default the pattern decides."`
}

// migration is a variant's options with their tables.
type migration struct {
	migrationOptions
	net    *assumption // nil where nobody migrates
	shares *assumption // nil unless the pattern is a table
}

var (
	migrationTiming = result.Method{
		Summary: msg.T("Half of a step's net migrants move at its start and half at its end."),
	}
	rogersCastro = result.Method{
		Summary: msg.T("Totals of migrants are spread in proportion to the population times a model chance of moving."),
		Formulas: []string{
			`M_x \propto P_x \left( 0.02 e^{-0.1x} + 0.06 e^{-0.1(x-20) - e^{-0.4(x-20)}} + 0.003 \right)`,
		},
		References: []string{
			"Rogers, A. and Castro, L. J. (1981). Model Migration Schedules. IIASA Research Report 81-30.",
		},
	}
)

func (v *variant) readMigration(common, own assumptions) (err error) {
	if own.Migration.First != nil || own.Migration.Second == nil && common.Migration.Second == nil {
		return nil
	}
	m, shared := &v.migration, *cmp.Or(common.Migration.Second, &migrationOptions{})
	m.migrationOptions = *cmp.Or(own.Migration.Second, &migrationOptions{})
	inherits := !m.PerYear.IsSet() && !m.PerStep.IsSet()
	if inherits {
		m.PerYear, m.PerStep = shared.PerYear, shared.PerStep
	}
	if m.PerYear.IsSet() == m.PerStep.IsSet() {
		return v.errorf("migration",
			"migration needs either per_year or per_step; give one of them, or write migration: none")
	}
	t := v.numberOrTable(cmp.Or(m.PerYear, m.PerStep), "migration")
	if m.net, err = v.assume(msg.T("Migration"), m.path(), t, "migration", "net"); err != nil {
		return err
	}
	if m.PerYear.IsSet() && t.Column(m.net.column).PeriodTotals {
		v.job.Check("migration-period", nil).Warn("%s gives the migrants of whole periods, and they were taken for "+
			"those of each year. Give it under per_step, not per_year.", msg.Source(t.Name))
	}
	if inherits || !m.net.Has("age") {
		m.Pattern = cmp.Or(m.Pattern, shared.Pattern)
	}
	if inherits || !m.net.BySex {
		m.MaleShare = cmp.Or(m.MaleShare, shared.MaleShare)
	}
	switch {
	case m.net.Has("age") && m.Pattern.IsSet():
		return v.errorf("migration.pattern", "the migrants are by age already; remove pattern")
	case m.net.BySex && m.MaleShare != nil:
		return v.errorf("migration.male_share", "the migrants are by sex already; remove male_share")
	}
	for _, name := range v.groupings {
		if !m.net.Has(name) {
			v.job.Check("counts-repeated", nil).Repair().
				Warn("The migrants are not by %s, so the same number is used for every %[1]s.", msg.Name(name))
		}
	}
	v.job.Method(migrationTiming)
	return v.readMigrationPattern()
}

// path returns the option that gives the numbers.
func (m *migration) path() string {
	if m.PerStep.IsSet() {
		return "migration.per_step"
	}
	return "migration.per_year"
}

func (m *migration) isProRata() bool { return m.Pattern.First != nil && *m.Pattern.First == "pro-rata" }

func (v *variant) readMigrationPattern() (err error) {
	const path = "migration.pattern"
	switch m, check := &v.migration, v.job.Check("migration-pattern", nil); {
	case m.net.Has("age"):
	case m.Pattern.Second != nil:
		t := v.job.Table(*m.Pattern.Second)
		m.shares, err = v.assume(msg.T("The pattern of migration"), path, t, "share")
		return cmp.Or(err, v.job.Need(v.option(path), t, "age"))
	case m.isProRata():
		check.Note("Net migrants were spread over ages in proportion to the population.")
	default:
		check.Note("Net migrants were spread over ages by the standard schedule of Rogers and Castro, " +
			"which peaks in young adults.")
		v.job.Method(rogersCastro)
	}
	return nil
}

// reviewMigration reports emigrants who were not there to leave, and flows that hint at a wrong unit.
func (p *projector) reviewMigration(c *course) {
	stayed, firstCapped, firstLarge := 0.0, -1, -1
	for i, f := range c.flows {
		stayed += f.Stayed
		if firstCapped < 0 && f.Stayed > 0 {
			firstCapped = i
		}
		yearly := math.Abs(f.Migration-f.Stayed) / float64(p.clock.width)
		if firstLarge < 0 && yearly > 0.1*c.states[i].Total() {
			firstLarge = i
		}
	}
	if firstCapped >= 0 {
		p.job.Check("migration-capped", c.named()).In("components").Repair().
			Warn("More people were to leave some age groups than those held, first in %s. "+
				"The groups were emptied, and %.6g fewer left than was assumed.", p.clock.period(firstCapped), stayed)
	}
	if firstLarge >= 0 {
		p.job.Check("migration-large", c.named()).In("components").
			Warn("Net migration in %s is over a tenth of the population a year. The two may be in different units.",
				p.clock.period(firstLarge))
	}
}
