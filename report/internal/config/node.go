package config

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/graunt/graunt/report/internal/diag"
	"github.com/graunt/graunt/report/internal/lazy"
	"gopkg.in/yaml.v3"
)

// Limits on a YAML document, with its aliases expanded.
const (
	maxDepth = 64
	maxNodes = 2_000_000
)

// A Node is a piece of YAML that knows its place. As the type of an option,
// it puts off decoding until the right type is known.
type Node struct {
	yaml *yaml.Node
	file string
}

// Parse reads a YAML document. Errors call it by the given file name.
func Parse(text []byte, file string) (Node, error) {
	var doc, second yaml.Node
	parser := yaml.NewDecoder(bytes.NewReader(text))
	if err := parser.Decode(&doc); errors.Is(err, io.EOF) {
		return Node{&yaml.Node{Kind: yaml.ScalarNode, Tag: "!!null", Line: 1, Column: 1}, file}, nil
	} else if err != nil {
		return Node{}, syntaxError(err, text, file)
	}
	if err := parser.Decode(&second); err == nil && second.Content[0].ShortTag() != "!!null" {
		return Node{}, diag.Errorf(Node{&second, file}.Pos(), "a second YAML document starts here; remove the --- line")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return Node{}, syntaxError(err, text, file)
	}
	root := Node{doc.Content[0], file}
	budget := maxNodes
	return root, root.measure(0, &budget)
}

// The YAML parser gives the line of a syntax error only within its message.
var syntaxMessage = lazy.Regexp(`^yaml: (?:line (\d+): )?(.*)`)

func syntaxError(err error, text []byte, file string) error {
	pos, message := diag.Pos{File: file, Line: 1, Column: 1}, err.Error()
	if m := syntaxMessage().FindStringSubmatch(message); m != nil {
		message = m[2]
		if line, err := strconv.Atoi(m[1]); err == nil {
			pos.Line = line
		}
	}
	hint := "check the indentation and brackets from this line on, and put quotes around text that holds a colon"
	if lines := bytes.Split(text, []byte("\n")); pos.Line <= len(lines) {
		line := lines[pos.Line-1]
		pos.Column = 1 + len(line) - len(bytes.TrimLeft(line, " "))
		if bytes.HasPrefix(line[pos.Column-1:], []byte("\t")) {
			hint = "indent with spaces, not tabs"
		}
	}
	return diag.Errorf(pos, "this is not valid YAML (%s); %s", message, hint)
}

func (n Node) measure(depth int, budget *int) error {
	if depth > maxDepth {
		return diag.Errorf(n.Pos(), "the YAML is nested more than %d levels deep, or an alias holds itself; flatten it", maxDepth)
	}
	if *budget--; *budget < 0 {
		return diag.Errorf(n.Pos(), "with its aliases expanded the YAML has more than %d values; use fewer aliases", maxNodes)
	}
	for _, child := range n.resolved().yaml.Content {
		if err := n.child(child).measure(depth+1, budget); err != nil {
			return err
		}
	}
	return nil
}

// Pos returns where the node starts.
func (n Node) Pos() diag.Pos {
	return diag.Pos{File: n.file, Line: n.yaml.Line, Column: n.yaml.Column}
}

func (n Node) child(y *yaml.Node) Node { return Node{y, n.file} }

func (n Node) resolved() Node {
	if n.yaml.Kind == yaml.AliasNode {
		return n.child(n.yaml.Alias)
	}
	return n
}

func (n Node) isNull() bool   { return n.isScalar() && n.yaml.ShortTag() == "!!null" }
func (n Node) isScalar() bool { return n.yaml.Kind == yaml.ScalarNode }

// describe words the node for an error message.
func (n Node) describe() string {
	switch {
	case n.yaml.Kind == yaml.MappingNode:
		return "a set of keys and values"
	case n.yaml.Kind == yaml.SequenceNode:
		return "a list"
	case n.isNull():
		return "empty"
	}
	return strconv.Quote(n.yaml.Value)
}

// Lookup returns the text under a key of a mapping, its place, and whether it is there.
func (n Node) Lookup(key string) (string, diag.Pos, bool) {
	pairs, _ := n.resolved().pairs()
	for _, p := range pairs {
		if p.key.yaml.Value == key {
			return p.value.yaml.Value, p.value.Pos(), true
		}
	}
	return "", n.Pos(), false
}

type pair struct{ key, value Node }

// pairs returns the entries of a mapping, with those merged in by << last.
func (n Node) pairs() ([]pair, error) {
	if n.yaml.Kind != yaml.MappingNode {
		return nil, nil
	}
	var (
		own, merged []pair
		errs        diag.List
		lines       = map[string]int{}
	)
	for entry := range slices.Chunk(n.yaml.Content, 2) {
		key, value := n.child(entry[0]).resolved(), n.child(entry[1]).resolved()
		line, repeated := lines[key.yaml.Value]
		switch {
		case key.yaml.ShortTag() == "!!merge":
			sources := []*yaml.Node{value.yaml}
			if value.yaml.Kind == yaml.SequenceNode {
				sources = value.yaml.Content
			}
			for _, source := range sources {
				if source := n.child(source).resolved(); source.yaml.Kind != yaml.MappingNode {
					errs.Addf(source.Pos(), "<< merges keys and values, but this is %s", source.describe())
				}
				more, err := n.child(source).resolved().pairs()
				errs.Add(err)
				merged = append(merged, more...)
			}
		case !key.isScalar():
			errs.Addf(key.Pos(), "a key must be a word, but this is %s", key.describe())
		case repeated:
			errs.Addf(key.Pos(), "%q is already given on line %d; remove or rename one of the two", key.yaml.Value, line)
		default:
			lines[key.yaml.Value], own = key.yaml.Line, append(own, pair{key, value})
		}
	}
	for _, p := range merged {
		if _, repeated := lines[p.key.yaml.Value]; !repeated {
			lines[p.key.yaml.Value], own = p.key.yaml.Line, append(own, p)
		}
	}
	return own, errs.Err()
}
