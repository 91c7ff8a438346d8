package attribute

import (
	"fmt"
	"strings"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// explain puts an error in one of the rule's actions in the terms of the grammar.
func (o *order) explain(d *diag.Diagnostic) {
	written := string(o.plain[d.Span.Start:d.Span.End])
	switch {
	case d.Code == diag.NoField:
		d.Message = d.Found + " has no attribute or field " + d.Expected
	case d.Kind == diag.Lexical && strings.HasPrefix(written, "$"):
		d.Hint = o.symbolsHint()
	case d.Code == diag.Undeclared && strings.HasPrefix(o.text.Content[d.Span.End:], "."):
		o.explainUnknown(d, written)
	case d.Kind == diag.Type && d.Code != diag.NotCallable:
		for place, name := range o.names {
			if attributes := o.shape(place).attributes; name == written && len(attributes) > 0 && d.Span != o.span(place) {
				d.Message = source.Quote(name) + " is a symbol of the rule, not a value"
				d.Hint = "name one of its attributes, as in " + o.name(slot{place, 0})
			}
		}
	}
	for place := range o.names {
		if name := o.grammar.Name(o.symbol(place)).Text; strings.HasSuffix(name, "'") && o.shape(place).record != nil {
			d.Message, d.Hint = strings.ReplaceAll(d.Message, identifier(name), name), strings.ReplaceAll(d.Hint, identifier(name), name)
		}
	}
}

// explainUnknown says why name, which has a dot after it, has no attributes.
func (o *order) explainUnknown(d *diag.Diagnostic, name string) {
	for place, known := range o.names {
		symbol := o.symbol(place)
		text := o.grammar.Name(symbol).Text
		if o.shape(place).record != nil || name != known && name != identifier(text) {
			continue
		}
		if o.grammar.IsOutput(symbol) {
			d.Message = source.Quote("@"+text) + " has no attributes"
			d.Hint = fmt.Sprintf(`declare one, as in "%%inherited val: integer for @%s"`, text)
		} else if o.grammar.IsNonterminal(symbol) {
			d.Message = source.Quote(text) + " has no attributes"
			d.Hint = fmt.Sprintf(`declare one, as in "%%synthesized val: integer for %s"`, text)
		} else {
			d.Message = source.Quote(text) + " is a keyword, which has no attributes"
			d.Hint = fmt.Sprintf(`"%%number %s" or "%%name %[1]s" makes it stand for numbers or names`, text)
		}
		return
	}
	if hint := o.symbolsHint(); hint != "" {
		d.Hint = hint
	}
}

func (o *order) symbolsHint() string {
	var names []string
	for place, name := range o.names {
		if o.shape(place).record != nil {
			names = append(names, name)
		}
	}
	if names == nil {
		return ""
	}
	return "the symbols of this rule are called " + source.Shorten(strings.Join(names, ", "), 80)
}
