package lab

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/style"
)

// tableFlags are those of "ll" and "lr".
type tableFlags struct {
	k           *int
	method      lr.Method // empty for LL
	input       *inputFlag
	descent     bool
	dot, asJSON *bool
}

func addTableFlags(flags *pflag.FlagSet, dotUsage string) *tableFlags {
	return &tableFlags{
		k:      addLookaheadFlag(flags),
		input:  addInputFlag(flags, "parse `WORD`, with blanks between its symbols"),
		dot:    flags.Bool("dot", false, dotUsage),
		asJSON: addJSONFlag(flags),
	}
}

func defineLL(flags *pflag.FlagSet) func(*Call) error {
	f := addTableFlags(flags, "print only the input's tree, for Graphviz")
	flags.BoolVar(&f.descent, "descent", false, "show the parse as the calls of recursive descent")
	return withGrammar(f.run)
}

func defineLR(flags *pflag.FlagSet) func(*Call) error {
	f := addTableFlags(flags, "print only the tree or the item sets, for Graphviz")
	f.method = lr.Strong
	flags.Func("method", "use `M`: strong (default), lr0, slr, lalr or lr1", f.setMethod)
	return withGrammar(f.run)
}

// setMethod also takes the names as they are printed, such as "LALR(1)".
func (f *tableFlags) setMethod(name string) error {
	name = strings.NewReplacer("(", "", ")", "").Replace(strings.ToLower(name))
	f.method = lr.Method(strings.NewReplacer("slr1", "slr", "lalr1", "lalr").Replace(name))
	if !slices.Contains([]lr.Method{lr.Strong, lr.LR0, lr.SLR, lr.LALR, lr.LR1}, f.method) {
		return errors.New("write strong, lr0, slr, lalr or lr1")
	}
	return nil
}

func (f *tableFlags) check(wanted class.Class) error {
	switch {
	case wanted.HasStates() && wanted.K != 1:
		return usageErrorf("-k goes only with the strong method")
	case *f.dot && *f.asJSON, f.descent && (*f.dot || *f.asJSON):
		return errTwoForms()
	case f.input.text == nil && f.descent:
		return usageErrorf("--descent needs --input")
	case f.input.text == nil && *f.dot && !wanted.HasStates():
		return usageErrorf("--dot needs --input, since this table has no states to draw")
	}
	return nil
}

func (f *tableFlags) run(c *Call, g *grammar.Grammar) error {
	wanted := class.Class{Method: f.method, K: *f.k}
	if err := f.check(wanted); err != nil {
		return err
	}
	t, err := wanted.Table(c.Context, g)
	switch {
	case err != nil:
		return err
	case *f.asJSON:
		return f.writeJSON(c, t)
	case *f.dot:
		return f.writeDot(c, t)
	case f.input.text != nil && t.OK():
		return f.showParse(c, t)
	}
	return f.showTable(c, t)
}

func (f *tableFlags) showTable(c *Call, t *class.Table) error {
	page := c.page(t.Sets.Grammar)
	if t.Class.HasStates() {
		page.Items(t)
	}
	if page.Table(t); t.OK() {
		page.Say(style.Strong, "The grammar is %v.", t.Class)
		return page.Err()
	}
	if err := page.Conflicts(c.Context, t); err != nil {
		return err
	}
	if f.input.text != nil {
		page.Say(style.Plain, "The input was not parsed, since %v.", parsing.ErrConflicts)
	}
	return cmp.Or(page.Err(), ErrNegative)
}

func (f *tableFlags) showParse(c *Call, t *class.Table) error {
	page := c.page(t.Sets.Grammar)
	in := parsing.Split(t.Sets.Grammar, f.input.text)
	steps := page.Steps(t, in)
	tree, err := t.Parse(c.Context, in, steps.Observe)
	if err != nil && diag.From(err) == nil {
		return err
	}
	if f.descent {
		steps.Calls()
	} else {
		steps.Table(tree)
	}
	if err == nil {
		steps.Accepted(tree)
	}
	return cmp.Or(page.Err(), err)
}

func (f *tableFlags) writeDot(c *Call, t *class.Table) error {
	page := c.blankPage(t.Sets.Grammar)
	if f.input.text == nil {
		if page.ItemsDot(t); !t.OK() {
			return cmp.Or(page.Err(), ErrNegative)
		}
		return page.Err()
	}
	if !t.OK() {
		return notInClass(t.Class)
	}
	tree, err := t.Parse(c.Context, parsing.Split(t.Sets.Grammar, f.input.text), nil)
	if err != nil {
		return err
	}
	page.TreeDot(tree)
	return page.Err()
}

func (f *tableFlags) writeJSON(c *Call, t *class.Table) error {
	result, positive := newTableJSON(t), t.OK()
	if f.input.text != nil {
		tree, err := t.Parse(c.Context, parsing.Split(t.Sets.Grammar, f.input.text), nil)
		if result.verdictJSON, err = newVerdictJSON(err); err != nil {
			return err
		}
		if positive = result.Accepted; positive {
			result.Parse, result.Output = t.RuleOrder(tree), tree.Output(t.Sets.Grammar)
		}
	}
	return c.answer(result, positive)
}
