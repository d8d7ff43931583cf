package config

// Disclosure is the rules of disclosure control. A project without them has none.
type Disclosure struct {
	LeastCount      int      `yaml:"least_count" default:"5" min:"2" max:"1000" doc:"A count below this is shown as [c], and so is whatever would give it back."`
	LeastPopulation int      `yaml:"least_population" min:"0" max:"1e9" doc:"The tables of a group with fewer people, or person-years, are withheld."`
	Except          []string `yaml:"except" doc:"Datasets whose counts are public already, or are no counts of people."`
}
