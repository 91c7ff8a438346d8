package attribute

import (
	"context"
	"fmt"
	"slices"
	"strings"

	labclass "pl0i/internal/lab/class"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
)

// A method is the parser that drives the actions.
type method struct {
	*labclass.Table
	// forced says why the parser is LR, where the file left that open.
	forced diag.Note
}

// chooseMethod takes the first table without conflicts among those that "%parser" allows.
func (l *Language) chooseMethod(ctx context.Context) error {
	const topDown = "ll"
	names := []string{topDown, "lr", string(lr.Strong), string(lr.LR0), string(lr.SLR), string(lr.LALR), string(lr.LR1)}
	candidates := []string{l.parser.text}
	switch name := l.parser.text; {
	case name == "":
		candidates = []string{topDown, string(lr.LALR), string(lr.LR1)}
	case !slices.Contains(names, name):
		l.refuse(diag.Name, l.parser.span, "there is no parser %s", source.Quote(name)).WithHint("the parsers are " + strings.Join(names, ", "))
		return nil
	case l.k > 1 && name != topDown && name != string(lr.Strong):
		l.refuse(diag.Syntax, l.parser.span, `only "ll" and "strong" can look further ahead than one symbol`)
		return nil
	case name == "lr":
		candidates = []string{string(lr.LALR), string(lr.LR1)}
	}
	s, err := sets.New(ctx, l.grammar, max(1, l.k))
	if err != nil {
		return err
	}
	var conflict *diag.Diagnostic
	for _, name := range candidates {
		wanted, command := labclass.Class{Method: lr.Method(name), K: s.K}, "lr --method "+name
		if name == topDown {
			wanted.Method, command = "", topDown
		}
		if l.method.Table, err = wanted.TableFrom(s); err != nil || l.method.OK() {
			return err
		}
		if conflict = l.describeConflict(l.method.Table, command); wanted.TopDown() {
			l.method.forced = diag.Note{Message: "it is parsed bottom-up because " + conflict.Message, Source: l.text, Span: conflict.Span}
		}
	}
	l.errors = append(l.errors, conflict)
	return nil
}

func (l *Language) describeConflict(table *labclass.Table, command string) *diag.Diagnostic {
	cell, span := table.Conflicts()[0], source.Span{}
	var choices []string
	for _, action := range cell.Actions {
		if action.Rule == nil {
			choices = append(choices, "reading on")
			continue
		}
		if span = action.Rule.Span; span.Start == span.End {
			span = action.Rule.LeftSpan
		}
		choices = append(choices, l.grammar.Show(action.Rule))
	}
	name := table.Class.String()
	if table.Class.TopDown() {
		name = strings.TrimPrefix(name, "strong ") // as "%parser" has it
	}
	if table.Sets.K > 1 {
		command += fmt.Sprintf(" -k %d", table.Sets.K)
	}
	return l.errorf(diag.Syntax, span, "the grammar is not %s: at %s the parser cannot choose between %s",
		name, source.Quote(l.grammar.Labels(cell.Lookahead.Symbols())), strings.Join(choices, " and ")).
		WithHint(`"pl0i grammar ` + command + ` FILE" explains each conflict`)
}

// bottomUpOnly refuses what an LR parser cannot do.
func (l *Language) bottomUpOnly(span source.Span, message, hint string) {
	d := l.refuse(diag.Type, span, "%s", message).WithHint(hint)
	if l.method.forced.Source != nil {
		d.Notes = append(d.Notes, l.method.forced)
	}
}
