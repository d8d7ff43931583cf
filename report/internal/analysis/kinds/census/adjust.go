package census

import (
	"cmp"
	"math"
	"time"

	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/agesex"
	"github.com/graunt/graunt/report/internal/tidy"
)

func init() {
	analysis.Register(analysis.Kind[adjustOptions]{Name: "adjust-population",
		Doc: "A census corrected, smoothed and moved to another date, step by step.", Run: runAdjust})
}

type adjustOptions struct {
	Registration registration  `yaml:",inline"`
	Steps        []stepOptions `yaml:"steps" required:"true" doc:"What to do to the population, in order."`
	WholeNumbers bool          `yaml:"whole_numbers" doc:"Round the population to whole persons after every step, as printed reports do."`
}

// runAdjust plans the steps, which are the same for all areas, and then takes each area through them.
func runAdjust(job *analysis.Job, opt *adjustOptions) error {
	data, err := job.Data()
	if err != nil {
		return err
	}
	areas, err := agesex.ReadAreas(job, data)
	if err != nil {
		return err
	}
	registry, err := newRegistry(job, &opt.Registration, data)
	if err != nil {
		return err
	}
	steps, err := plan(job, opt.Steps, setting{registry: registry, date: opt.Registration.Date.Time})
	if err != nil {
		return err
	}
	histories, err := analysis.Map(job, areas, func(area agesex.Area) (*history, error) {
		return adjust(area, steps, opt.WholeNumbers)
	})
	if err != nil {
		return err
	}
	if err := cmp.Or(needWomen(steps, histories), refuseUnused(job, steps)); err != nil {
		return err
	}
	if opt.WholeNumbers {
		job.Check("whole-numbers", nil).Repair().Note("The population was rounded to whole persons after every " +
			"step, so a step that keeps the total may move it by a few.")
	}
	publishAdjustment(job, steps, histories)
	return nil
}

// A history is what the steps make of one area.
type history struct {
	// states holds the area as it was counted, and after each step so far.
	states []agesex.Area
	// workings holds, for each step, the rows of the table that shows its arithmetic.
	workings [][]block
}

// A block is some rows of a table that share a key.
type block struct {
	key   tidy.Key
	cells []tidy.Cells
}

func adjust(counted agesex.Area, steps []*step, wholeNumbers bool) (*history, error) {
	h := &history{states: []agesex.Area{counted}}
	for _, st := range steps {
		h.states, h.workings = append(h.states, h.now().Clone()), append(h.workings, nil)
		if err := st.change(h); err != nil {
			return nil, st.job.Place(st.option, counted.Key, err)
		}
		if st.moves {
			redate(h.now(), st.after.date)
		}
		if wholeNumbers && st.events == "" {
			for _, s := range h.now().Sexes {
				round(s.Values)
			}
		}
	}
	return h, nil
}

// now returns the area that the step in hand changes.
func (h *history) now() *agesex.Area { return &h.states[len(h.states)-1] }

// show adds rows to the workings of the step in hand.
func (h *history) show(key tidy.Key, cells ...tidy.Cells) {
	last := len(h.workings) - 1
	h.workings[last] = append(h.workings[last], block{key, cells})
}

// redate gives an area the year of a day, if it has a year at all.
func redate(area *agesex.Area, day time.Time) {
	if _, dated := area.Key.Get("year"); !dated {
		return
	}
	year := tidy.Number(float64(day.Year()))
	area.Key = area.Key.With("year", year)
	for i, s := range area.Sexes {
		area.Sexes[i].Key = s.Key.With("year", year)
	}
}

func round(counts []float64) {
	for i, count := range counts {
		counts[i] = math.Round(count)
	}
}

// refuseUnused refuses the corrections and the events that no step has read.
func refuseUnused(job *analysis.Job, steps []*step) error {
	const unused = "no later step uses the %s that this corrects; move it before one that does, or remove it"
	for _, st := range steps {
		before, after := st.registry, st.after.registry
		switch {
		case after.birthShare != before.birthShare && !after.birthShare.used:
			return job.Errorf(st.option+".births", unused, "births")
		case after.deathShare != before.deathShare && !after.deathShare.used:
			return job.Errorf(st.option+".deaths", unused, "deaths")
		}
	}
	if events := steps[0].registry.events; events != nil && !events.used {
		return job.Errorf("births",
			"no step uses births and deaths; add the step children, carry_forward or mid_year, or remove them")
	}
	return nil
}
