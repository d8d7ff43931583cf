package forecast

import (
	"github.com/graunt/graunt/compute/forecast"
	"github.com/graunt/graunt/compute/timeseries"
	"github.com/graunt/graunt/report/internal/analysis"
	"github.com/graunt/graunt/report/internal/analysis/lifetables"
	"github.com/graunt/graunt/report/internal/config"
)

// selection says which years and ages are fitted, and on which grid.
type selection struct {
	yearOptions `yaml:",inline"`
	gridOptions `yaml:",inline"`
}

type yearOptions struct {
	Years yearList `yaml:"years" doc:"The years to fit, such as 1974-2002, latest-29..latest or a list of them; all by default."`
	Omit  yearList `yaml:"omit" doc:"Years to leave out of the model, which are still drawn. The word shocks stands for those of unusually high mortality."`
}

// gridOptions say which ages are fitted, in which groups, and what becomes of years that the data lack.
type gridOptions struct {
	ageOptions   `yaml:",inline"`
	mergeOptions `yaml:",inline"`
	gapOptions   `yaml:",inline"`
}

type ageOptions struct {
	Ages    config.Range `yaml:"ages" doc:"The ages to fit, such as 65+ or 55-89. Life expectancy needs the oldest ages."`
	OpenAge int          `yaml:"open_age" min:"1" max:"200" doc:"Start the open group at this age. Counts are added up, and rates are pooled by their life table."`
}

type mergeOptions struct {
	AgeWidth int  `yaml:"age_width" min:"2" max:"50" doc:"Add up the counts into groups of this many years."`
	Abridge  bool `yaml:"abridge" doc:"Add up the counts into the groups 0, 1-4, 5-9 and so on."`
}

type gapOptions struct {
	MissingYears string `yaml:"missing_years" enum:"auto,interpolate,skip" doc:"Whether to fill the years that the data lack, or to fit the years at hand. By default a few short gaps in yearly data are filled."`
}

// lifeRule is the one rule for past and forecast life tables.
type lifeRule struct {
	Method     config.PerSex[string] `yaml:"method" enum:"standard,mortpak,reed-merrell,greville,actuarial,constant-hazard" doc:"How death rates become probabilities of dying, in the past and in the forecast."`
	Separation config.PerSex[string] `yaml:"separation" enum:"andreev-kingkade,coale-demeny-west,coale-demeny-north,coale-demeny-east,coale-demeny-south,preston,none" doc:"The years lived by children who die under age 5. The method mortpak implies coale-demeny-west."`
}

// newMaker returns the maker of life tables by the rule, and writes the separation that the method implies back.
func (r *lifeRule) newMaker(job *analysis.Job) (*lifetables.Maker, error) {
	rules := &lifetables.Rules{Method: r.Method, Separation: r.Separation}
	maker, err := lifetables.NewMaker(job, "data", rules)
	r.Separation = rules.Separation
	return maker, err
}

// horizonOptions give the horizon of a forecast and the confidence level of its limits.
type horizonOptions struct {
	Horizon    int     `yaml:"horizon" default:"20" min:"1" max:"300" doc:"How many years to forecast after the last one fitted."`
	Confidence float64 `yaml:"confidence" default:"0.95" min:"0.5" max:"0.9999" doc:"The level of the limits."`
}

// ratesRequest asks for the rates alone.
func (o horizonOptions) ratesRequest() request {
	return request{horizon: float64(o.Horizon), levels: []float64{o.Confidence}}
}

type simulationOptions struct {
	Paths int `yaml:"paths" default:"1000" min:"100" max:"20000" doc:"How many paths to simulate, where limits need simulation."`
	Seed  int `yaml:"seed" default:"1" min:"0" doc:"The seed of the simulation."`
}

func (o simulationOptions) simulation() forecast.Simulation {
	return forecast.Simulation{Paths: o.Paths, Seed: uint64(o.Seed)}
}

// outlookOptions are those of a forecast of the whole life table.
type outlookOptions struct {
	horizonOptions    `yaml:",inline"`
	lifeRule          `yaml:",inline"`
	ExpectancyAt      []float64      `yaml:"expectancy_at" min:"0" doc:"The ages at which to give life expectancy; by default the first age and 65."`
	LifeTables        []config.Range `yaml:"life_tables" doc:"The forecast years for which to give a full life table; by default the last."`
	Cohort            *cohortOptions `yaml:"cohort" doc:"The cohorts whose life expectancy to simulate."`
	ShowYears         []config.Range `yaml:"show_years" doc:"The years in the figure of rates by age; by default the first, middle and last fitted, and the last forecast."`
	simulationOptions `yaml:",inline"`
}

type cohortOptions struct {
	Ages  []float64      `yaml:"ages" min:"0" doc:"Their ages; by default those of expectancy_at."`
	Years []config.Range `yaml:"years" doc:"The forecast years in which they are that old; by default the first."`
}

// modelOptions say how a model is fitted and forecast. A backtest lists
// several; each kind takes those that apply to it.
type modelOptions struct {
	fitOptions     `yaml:",inline"`
	jumpOffOptions `yaml:",inline"`
	walkOptions    `yaml:",inline"`
}

type fitOptions struct {
	Fit   string `yaml:"fit" enum:"svd,uncentred,poisson" doc:"How a, b and k are estimated."`
	Index string `yaml:"index" enum:"random-walk,arima,var" doc:"The model that forecasts k."`
	Order []int  `yaml:"order" min:"0" max:"1" doc:"For the index arima, [0, 1, 1], which is the default, or [1, 1, 1]."`
	Form  string `yaml:"form" enum:"differences,levels" default:"" doc:"For the index var, whether the two sexes' k or their changes are modelled; differences by default."`
}

type jumpOffOptions struct {
	Adjust  string `yaml:"adjust" enum:"deaths,none,e0" default:"" doc:"What each year's k is solved again to match. The default is deaths for a Lee-Carter model fitted to counts by SVD, and otherwise none."`
	JumpOff string `yaml:"jump_off" enum:"fitted,observed" doc:"The rates of the last year from which the forecast starts."`
}

type walkOptions struct {
	DriftUncertainty *bool                      `yaml:"drift_uncertainty" doc:"Whether the limits allow for the error in the drift. By default they do for a random walk, and in every simulation."`
	Steps            config.PerSex[[][]float64] `yaml:"steps" doc:"For a random walk, the years from which the index shifts for good. Years in an inner list share one effect."`
	Spikes           config.PerSex[[][]float64] `yaml:"spikes" doc:"For a random walk, single years in which the index is out of line. Years in an inner list share one effect."`
}

var walkOptionNames = []string{"drift_uncertainty", "steps", "spikes"}

// uncertainty returns what the limits of a random walk or of a simulation allow for.
func (o *walkOptions) uncertainty() timeseries.Uncertainty {
	if o.DriftUncertainty == nil || *o.DriftUncertainty {
		return timeseries.ShocksAndDrift
	}
	return timeseries.Shocks
}

// resolveWalk writes the random walk's default back, to be published with the other options.
func (o *walkOptions) resolveWalk() {
	o.DriftUncertainty = new(o.uncertainty() == timeseries.ShocksAndDrift)
}

// indexUncertainty returns what the limits of the index allow for. ARIMA and
// VAR take their coefficients as known unless they are told otherwise.
func (o *modelOptions) indexUncertainty() timeseries.Uncertainty {
	if o.DriftUncertainty == nil && o.Index != "random-walk" {
		return timeseries.Shocks
	}
	return o.uncertainty()
}
