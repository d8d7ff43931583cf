package analysis

import (
	"github.com/graunt/graunt/report/internal/config"
	"github.com/graunt/graunt/report/internal/dataset"
)

// Schema describes config.yaml, and the files that it includes, with the options of every kind.
func Schema() *config.Schema {
	byKind := &config.Schema{
		Type: []string{"object"}, Required: []string{"kind"},
		Properties: map[string]*config.Schema{"kind": {Description: "The kind of analysis.", Enum: KindNames()}},
	}
	for _, name := range KindNames() {
		is := &config.Schema{Required: []string{"kind"},
			Properties: map[string]*config.Schema{"kind": {Enum: []string{name}}}}
		byKind.AllOf = append(byKind.AllOf, &config.Schema{If: is, Then: kinds[name].schema()})
	}
	s := config.SchemaOf[config.Project]()
	s.Dialect, s.Title = "http://json-schema.org/draft-07/schema#", "Graunt project"
	s.Properties["datasets"].Values = config.SchemaOf[dataset.Options]()
	s.Properties["analyses"].Values = byKind
	return s
}

func (k Kind[T]) schema() *config.Schema {
	s := config.SchemaOf[entry[T]]()
	s.Title, s.Description = k.Name, k.Doc
	if k.Data == DataRequired {
		s.Required = append(s.Required, "data")
	}
	return s
}
