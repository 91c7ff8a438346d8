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
	"pl0i/internal/lab/report"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/style"
)

// tableFlags are those of "ll" and "lr".
type tableFlags struct {
	k                 *int
	method            lr.Method // empty for LL
	input             *inputFlag
	descent, recovers bool
	steps             *bool
	answer            *string
	proof             []parsing.Rivalry // once it has been worked out
	dot, asJSON       *bool
}

func addTableFlags(flags *pflag.FlagSet, dotUsage string) *tableFlags {
	return &tableFlags{
		k:      addLookaheadFlag(flags),
		input:  addInputFlag(flags, "parse `WORD`, with blanks between its symbols"),
		steps:  flags.Bool("steps", false, "show the proof: the sets that must not meet"),
		answer: addAnswerFlag(flags),
		dot:    flags.Bool("dot", false, dotUsage),
		asJSON: addJSONFlag(flags),
	}
}

func defineLL(flags *pflag.FlagSet) func(*Call) error {
	f := addTableFlags(flags, "print only the input's tree, for Graphviz")
	flags.BoolVar(&f.descent, "descent", false, "show the parse as the calls of recursive descent")
	flags.BoolVar(&f.recovers, "recover", false, "go on after an error in the input")
	return withGrammar(f.run)
}

// defineLR takes the default method.
func defineLR(method lr.Method) func(*pflag.FlagSet) func(*Call) error {
	return func(flags *pflag.FlagSet) func(*Call) error {
		f := addTableFlags(flags, "print only the tree or the item sets, for Graphviz")
		f.method = method
		flags.Func("method", "use `M`: strong, lr0, slr, lalr or lr1 (default "+string(method)+")", f.setMethod)
		return withGrammar(f.run)
	}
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
	case *f.dot && *f.asJSON, f.descent && (*f.dot || *f.asJSON), *f.steps && *f.dot:
		return errTwoForms()
	case *f.answer != "" && (*f.dot || *f.steps || f.input.text != nil):
		return usageErrorf("--answer goes with none of --input, --steps and --dot")
	case f.input.text == nil && f.recovers:
		return usageErrorf("--recover needs --input")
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
	if err != nil {
		return err
	}
	if wanted.HasStates() {
		t.LR.Settle()
	} else if g.HasPriorities() {
		c.notes = append(c.notes, `The priorities are not used. They settle conflicts only in a table with states, such as that of "lr --method lalr".`)
	}
	if *f.steps {
		if f.proof, err = t.Proof(); err != nil {
			return err
		}
	}
	switch {
	case *f.answer != "":
		return markTable(c, t, *f.answer, *f.asJSON)
	case *f.asJSON:
		return f.writeJSON(c, t)
	case *f.dot:
		return f.writeDot(c, t)
	case f.input.text != nil && t.OK():
		return f.showParse(c, t)
	}
	return f.showTable(c, t)
}

// page starts with the rules, and the proof if it was asked for. The item sets are the proof of a table with states.
func (f *tableFlags) page(c *Call, t *class.Table) *report.Page {
	page := c.page(t.Sets.Grammar)
	if *f.steps && !t.Class.HasStates() {
		page.Proof(t, f.proof)
	}
	return page
}

func (f *tableFlags) parse(c *Call, t *class.Table, in parsing.Input, observer parsing.Observer) (*parsing.Node, error) {
	if f.recovers {
		return t.LL.Recover(c.Context, in, observer)
	}
	return t.Parse(c.Context, in, observer)
}

func (f *tableFlags) showTable(c *Call, t *class.Table) error {
	page := f.page(c, t)
	if t.Class.HasStates() {
		page.Items(t)
	}
	page.Table(t)
	if page.Settled(t); t.OK() {
		page.Success(t)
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
	page := f.page(c, t)
	page.Settled(t)
	in := parsing.Split(t.Sets.Grammar, f.input.text)
	steps := page.Steps(t, in)
	tree, err := f.parse(c, t, in, steps.Observe)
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
	tree, err := f.parse(c, t, parsing.Split(t.Sets.Grammar, f.input.text), nil)
	if err != nil {
		return err
	}
	page.TreeDot(tree)
	return page.Err()
}

func (f *tableFlags) writeJSON(c *Call, t *class.Table) error {
	result, positive := newTableJSON(t), t.OK()
	if *f.steps {
		result.Proof = newProofJSON(t, f.proof)
	}
	if t.CountsByToken() {
		count, err := t.LR.CountByToken(c.Context)
		if result.ByToken = &count; err != nil {
			return err
		}
	}
	if f.input.text != nil {
		tree, err := f.parse(c, t, parsing.Split(t.Sets.Grammar, f.input.text), nil)
		if f.recovers {
			result.Errors = mapped(diag.From(err), newErrorJSON)
		}
		if result.verdictJSON, err = newVerdictJSON(err); err != nil {
			return err
		}
		if positive = result.Accepted; positive {
			result.Parse, result.Output = t.RuleOrder(tree), tree.Output(t.Sets.Grammar)
		}
	}
	return c.answer(result, positive)
}
