// Package view takes an entry, a routine or a file, and shows it in one of the
// forms that a compiler gives it. The views are declared in one table, which
// both the metacommands and "pl0i show" read. None of them changes a variable.
package view

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/result"
	"pl0i/internal/view/semantic"
	"pl0i/internal/view/syntax"
)

// A Stage is how far a text must get, with no mistake, to be shown.
type Stage uint8

// The stages.
const (
	Scanned Stage = iota
	Parsed
	Checked
)

// A View is one row of the table.
type View struct {
	Name    string
	Summary string // a few words
	Detail  string
	Example string // what may follow the metacommand
	Flags   []Flag
	// FileOnly says that the conversation has a command of its own for it.
	FileOnly bool

	stage Stage
	show  func(*page) (result.Result, error)
}

// All returns the table.
func All() []View {
	return []View{
		{
			Name: "tokens", Summary: "the lexer's tokens", stage: Scanned, show: showTokens,
			Detail:  "Lists the tokens, each with its position, kind and text. The text need not be a correct statement.",
			Example: "if x <= 2.5 then y := 25",
		},
		{
			Name: "tree", Summary: "the semantic or derivation tree", stage: Checked, show: showTree,
			Detail: "Draws the semantic tree, with operators inside and operands at its leaves. " +
				"With --derivation it draws the derivation tree, in the grammar's nonterminals. With --dot it writes either for Graphviz.",
			Example: "a := (b + 1) * c",
			Flags:   []Flag{{Name: "derivation", Help: "draw the derivation tree"}, {Name: "dot", Help: "write a graph for Graphviz"}},
		},
		{
			Name: "postfix", Summary: "postfix form", stage: Checked, show: showPostfix,
			Detail: "Prints the postfix form, with labels and the jumps JZ and JMP. With --addresses it lists numbered stack instructions. " +
				"With --steps it evaluates an expression on one stack, a row for each symbol. With --prefix each operator comes first. " +
				"With --run the text is postfix already, and it is run on a copy of the variables.",
			Example: "if a > 0 then x := 5 + 3 * a",
			Flags: []Flag{
				{Name: "addresses", Help: "list numbered stack instructions", Alone: true},
				{Name: "steps", Help: "evaluate an expression on one stack", Alone: true},
				{Name: "prefix", Help: "put each operator before its operands", Alone: true},
				{Name: "run", Help: "take the text as postfix, and run it", Alone: true},
			},
		},
		{
			Name: "quads", Summary: "quadruples", stage: Checked, show: showQuadruples,
			Detail: "Lists quadruples: an operator, two arguments and a result. Temporaries are T1, T2 and so on, and a jump names the row that it goes to. " +
				"With --optimise it folds constants, shares what is computed twice, moves out of loops what they do not change, drops dead code and uses temporaries again. " +
				"With --steps it shows each of these passes beside the one before.",
			Example: "a := -b * (c + d)",
			Flags:   []Flag{{Name: "optimise", Help: "show the code after the optimiser's passes"}, {Name: "steps", Help: "show each pass beside the one before"}},
		},
		{
			Name: "triples", Summary: "triples", stage: Checked, show: showTriples,
			Detail:  "Lists triples: an operator and two arguments, where (2) means the result of row 2.",
			Example: "a := -b * (c + d)",
		},
		{
			Name: "pcode", Summary: "code for Wirth's P-machine", stage: Checked, show: showPCode,
			Detail: "Lists the p-code, with the source lines as comments unless --bare is given. " +
				"The style kiv, which is the default, has JMC and RET; the style wirth has JPC and OPR 0 0.",
			Example: "x := 2 * x + 1",
			Flags: []Flag{
				{Name: "bare", Help: "leave out the source lines"},
				{Name: "style", Help: "name the instructions in the style `S`: kiv or wirth", Values: []string{pcode.KIV.String(), pcode.Wirth.String()}},
			},
		},
		{
			Name: "asm", Summary: "one-register assembler", stage: Checked, show: showAssembler,
			Detail: "Prints assembler for a machine with the one register AX, with as few temporaries as it can. " +
				"It covers statements over integer variables, and no calls.",
			Example: "x := 25 - 3 * (8 + y)",
		},
		nativeView(),
		{
			Name: "symbols", Summary: "every block's symbol table", stage: Checked, show: showSymbols, FileOnly: true,
			Detail: "Lists the names of every block in Wirth's layout. A procedure has the address of its p-code and the size of its frame. " +
				"With --at it shows the stack of tables at one line, innermost first. With --by-name it shows one table, each name with its stack of declarations.",
			Flags: []Flag{
				{Name: "at", Help: "show the tables that are open at `LINE`", Number: true},
				{Name: "by-name", Help: "show each name with its stack of declarations"},
			},
		},
	}
}

// Needs returns the stage that a subject must have reached. Mistakes of later
// stages do not matter, and only a Checked subject has its typed trees.
func (v View) Needs(options Options) Stage {
	switch {
	case options.has("derivation"):
		return Parsed
	case options.IsPostfix():
		return Scanned
	}
	return v.stage
}

// Show hands the view of subject to show. One that fails half way is shown up to its error.
func (v View) Show(subject *Subject, options Options, show func(result.Result) error) error {
	r, err := v.show(&page{subject, options})
	if r == nil {
		return err
	}
	return cmp.Or(show(r), err)
}

// A page is one use of a view.
type page struct {
	*Subject
	options Options
}

// A Flag is an option of a view.
type Flag struct {
	Name, Help string
	Values     []string // that it takes; none for a switch
	Number     bool     // it takes a whole number from 1
	Alone      bool     // it goes with no other
}

// IsSwitch reports whether f takes no value.
func (f Flag) IsSwitch() bool { return f.Values == nil && !f.Number }

// Flag returns the one of v.Flags that has the name.
func (v View) Flag(name string) Flag {
	return v.Flags[slices.IndexFunc(v.Flags, func(flag Flag) bool { return flag.Name == name })]
}

// Options holds the value of each flag that was given. A switch has any value.
type Options map[string]string

// Set notes that flag was given, or says why it cannot be.
func (o Options) Set(flag Flag, value string) error {
	value = strings.ToLower(value)
	if flag.Values != nil && !slices.Contains(flag.Values, value) {
		return fmt.Errorf("--%s takes %s", flag.Name, strings.Join(flag.Values, " or "))
	}
	if n, err := strconv.Atoi(value); flag.Number && (err != nil || n < 1) {
		return fmt.Errorf("--%s takes a whole number from 1", flag.Name)
	}
	for other := range o {
		if flag.Alone && other != flag.Name {
			return fmt.Errorf("--%s and --%s do not go together", other, flag.Name)
		}
	}
	o[flag.Name] = value
	return nil
}

// IsPostfix reports whether the subject is written in postfix, and so is no PL/0.
func (o Options) IsPostfix() bool { return o.has("run") }

func (o Options) has(flag string) bool {
	_, given := o[flag]
	return given
}

func showTokens(p *page) (result.Result, error) {
	if _, err := p.survey(); err != nil {
		return nil, err
	}
	var mistake error
	rows := syntax.NewTokenTable()
	for _, entry := range p.written() {
		line, column := 1, 1
		if p.File {
			line, column = entry.Source.Position(entry.Span.Start)
		}
		mistake = cmp.Or(mistake, syntax.Scan(entry).AddTokens(rows, line, column))
	}
	return rows, mistake
}

func showTree(p *page) (result.Result, error) {
	if _, err := p.survey(); err != nil {
		return nil, err
	}
	var trees []*result.Node
	for i, entry := range p.written() {
		switch {
		case p.options.has("derivation"):
			trees = append(trees, syntax.Scan(entry).Derivation())
		case p.Routine != nil:
			trees = append(trees, semantic.Declaration(p.Routine))
		default:
			trees = append(trees, semantic.Entry(entry, p.Checked[i]))
		}
	}
	root := trees[0]
	if len(trees) > 1 {
		root = result.NewNode("script", trees...)
	}
	if p.options.has("dot") {
		return result.Dot{Node: root}, nil
	}
	return root, nil
}
