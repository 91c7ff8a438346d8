package attribute

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"pl0i/internal/ast"
	labclass "pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// An Outline is an attribute grammar as plain PL/0, for a generator. In it each
// attribute at a place of a rule is a variable of its own, such as E1_val.
type Outline struct {
	Table                 *labclass.Table
	Declarations, Opening string     // the preamble's two halves
	Attributes            [][]Field  // of each symbol
	Rules                 []Template // in the grammar's order

	Name, Number, Real, String grammar.Symbol // the terminal for each, or End
	Comments                   [][2]string
	IgnoreCase                 bool
}

// A Field is an attribute, with its type as PL/0 writes it.
type Field struct {
	Name, Type string
	Inherited  bool
}

// A Template is one rule. Names has the prefix of the variables at each place, and Steps what is done after so many symbols.
type Template struct {
	Names []string
	Steps []Step
}

// A Step is statements, and whether they may call mark or goBack.
type Step struct {
	Statements      []string
	Marks, GoesBack bool
}

// Outline returns that of a grammar that is LL, for a lookahead of k if its file names no longer one.
func (l *Language) Outline(ctx context.Context, k int) (*Outline, error) {
	t, err := labclass.Class{K: max(k, l.k)}.Table(ctx, l.grammar)
	if err != nil {
		return nil, err
	} else if !t.OK() {
		return nil, l.describeConflict(t).Err()
	}
	classes := l.lexicon.classes
	o := &Outline{Table: t, Name: classes[nameClass], Number: classes[numberClass], Real: classes[realClass], String: classes[stringClass], IgnoreCase: l.ignoreCase}
	for _, signs := range l.comments {
		o.Comments = append(o.Comments, [2]string{signs.opener, signs.closer})
	}
	if l.declarations != nil {
		head, tail := l.splitPreamble()
		o.Declarations, o.Opening = closed(l.text.Slice(head)), strings.TrimSpace(l.text.Slice(tail))
	}
	for symbol, s := range l.shapes {
		var fields []Field
		for _, a := range s.attributes {
			if fields = append(fields, Field{a.Name, a.Type.String(), a.inherited}); !a.Type.Scalar() && l.grammar.IsOutput(grammar.Symbol(symbol)) {
				return nil, l.errorf(diag.Type, a.span, "a generated program can write only numbers, booleans and strings in an output symbol").Err()
			}
		}
		o.Attributes = append(o.Attributes, fields)
	}
	for _, s := range l.schemes {
		template, err := l.template(s)
		if o.Rules = append(o.Rules, template); err != nil {
			return nil, err
		}
	}
	return o, nil
}

// closed adds the last ";" of some declarations, for which a closing brace may have stood.
func closed(declarations string) string {
	last := ";"
	for token := range lexer.Tokens(declarations) {
		if token.Kind != lexer.Comment && token.Text != "" {
			last = token.Text
		}
	}
	if declarations = strings.TrimRight(strings.TrimLeft(declarations, "\n"), " \t\n"); last != ";" {
		return declarations + "\n;"
	}
	return declarations
}

func (l *Language) template(s *scheme) (t Template, err error) {
	t.Names = s.names
	variable := func(at slot) string {
		return s.names[at.place] + "_" + l.shapes[s.symbol(at.place)].attributes[at.attribute].Name
	}
	open := false // there is a mark that no goBack has closed
	for _, stage := range s.stages {
		var step Step
		for _, c := range stage.copies {
			step.Statements = append(step.Statements, variable(c.to)+" := "+variable(c.from))
		}
		for _, a := range stage.actions {
			text, fault := l.renamed(a, variable)
			marks, goesBack := calls(a.entry, l.code.mark), calls(a.entry, l.code.goBack)
			if goesBack && (!open || step.Marks) || marks && open {
				fault = l.errorf(diag.Syntax, a.span, "a generated program needs each mark() of a rule to have one goBack() after it")
			}
			if fault != nil {
				return t, fault.Err()
			}
			step = Step{append(step.Statements, text), step.Marks || marks, step.GoesBack || goesBack}
			open = marks || open && !goesBack
		}
		t.Steps = append(t.Steps, step)
	}
	return t, nil
}

func calls(entry *typed.Entry, procedure *typed.Symbol) (found bool) {
	ast.Walk(typed.Node(entry.Body), typed.Parts, func(node typed.Node) bool {
		call, isCall := node.(*typed.Call)
		found = found || isCall && call.Callee == procedure
		return !found
	})
	return found
}

// renamed returns an action's text with a variable in place of each attribute.
func (l *Language) renamed(a *action, variable func(slot) string) (string, *diag.Diagnostic) {
	var out strings.Builder
	body := inside(a.span)
	for _, u := range slices.SortedFunc(slices.Values(a.uses), func(a, b use) int { return cmp.Compare(a.span.Start, b.span.Start) }) {
		if !strings.Contains(l.text.Slice(u.span), ".") {
			return "", l.errorf(diag.Type, u.span, "a generated program has a variable for each attribute, and none for a whole symbol")
		} else if u.span.Start >= body.Start {
			out.WriteString(l.text.Slice(source.Span{Start: body.Start, End: u.span.Start}) + variable(u.slot))
			body.Start = u.span.End
		}
	}
	return out.String() + l.text.Slice(body), nil
}
