package check

import (
	"fmt"

	"pl0i/internal/diag"
	"pl0i/internal/source"
)

// explainAssumptions adds a note to each type error that is about a name with
// no declaration, as nothing in the text says why that is an integer.
func (c *checker) explainAssumptions() {
	assumed := map[string]bool{}
	for _, symbol := range c.entry.Declared {
		assumed[symbol.Name] = symbol.Assumed
	}
	for _, d := range c.errors {
		if name := d.Source.Slice(d.Span); d.Kind == diag.Type && assumed[name] {
			d.Notes = append(d.Notes, diag.Note{Message: fmt.Sprintf("%s is not declared, so the view takes it for an integer", source.Quote(name))})
		}
	}
}
