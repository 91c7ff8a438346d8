package view

import (
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
	"pl0i/internal/view/flow"
	"pl0i/internal/view/semantic"
	"pl0i/internal/view/syntax"
	"pl0i/lexer"
)

// mostTokens keeps a tree or a table, which is built whole, within memory.
const mostTokens = 2_000_000

// A Subject is what a view shows: one routine, or else one or more entries.
type Subject struct {
	Routine *typed.Symbol
	// Overload says that other routines of its name are shown too, so each needs a title.
	Overload bool
	Entries  []*ast.Entry
	Checked  []*typed.Entry // one for each of Entries
	// File says that a token's position is its place in a file, and not in its entry.
	File bool

	// Globals are in order of declaration.
	Globals []*typed.Symbol
	// Pascal says that "write" leaves the line open.
	Pascal bool
	// Value gives what a global variable holds that Entries do not declare.
	Value func(*typed.Symbol) types.Datum
}

// Add appends an entry of a file, unless it is blank or has a mistake that matters at the stage needs.
func (s *Subject) Add(written *ast.Entry, checked *typed.Entry, mistakes diag.List, needs Stage) error {
	if needs == Parsed {
		mistakes = written.Errors
	}
	switch {
	case len(mistakes) == 0 && written.Span.Start == written.Span.End:
		return nil
	case len(mistakes) > 0 && needs != Scanned:
		return written.Blame(mistakes)
	}
	s.Entries, s.Checked = append(s.Entries, written), append(s.Checked, checked)
	s.Globals, s.Pascal = append(s.Globals, checked.Declared...), s.Pascal || checked.Writeln
	return nil
}

// written returns the subject's text as entries.
func (s *Subject) written() []*ast.Entry {
	if s.Routine != nil {
		return []*ast.Entry{syntax.OfRoutine(s.Routine.Routine.Source, s.Routine.Routine.Decl)}
	}
	return s.Entries
}

// survey refuses a subject that is too large, and picks names for temporaries
// and labels that it does not have itself.
func (s *Subject) survey() (flow.Notation, error) {
	notation, count := flow.Notation{Pascal: s.Pascal}, 0
	for _, entry := range s.written() {
		for token := range lexer.Tokens(entry.Text()) {
			count++
			if count > mostTokens {
				start := entry.Span.Start + token.Span.Start
				span := source.Span{Start: start, End: start + len(token.Text)}
				return notation, diag.Errorf(diag.Command, entry.Source, span, "this is too large to show").
					WithHint("the limit of this view is 2,000,000 tokens; show one procedure at a time").Err()
			}
			if token.Kind == lexer.Name {
				notation.Avoid(token.Text)
			}
		}
	}
	return notation, nil
}

// A block is the statements of a routine or of the outermost block.
type block struct {
	title string
	body  *flow.Body
}

// blocks returns them in the order in which their statements are written.
func (s *Subject) blocks() []block {
	if s.Routine != nil {
		return routineBlocks(nil, []*typed.Symbol{s.Routine})
	}
	var blocks []block
	for _, entry := range s.Checked {
		blocks = routineBlocks(blocks, entry.Declared)
	}
	if main := flow.Entries(s.Checked, typed.LayOut(s.Globals)); len(main.Steps) > 0 {
		blocks = append(blocks, block{"main program", main})
	}
	return blocks
}

func routineBlocks(blocks []block, symbols []*typed.Symbol) []block {
	for _, symbol := range symbols {
		if r := symbol.Routine; r != nil && r.Body != nil {
			title := semantic.Title(symbol)
			if r.Parent != nil {
				title += ", in " + source.Shorten(r.Parent.Name, 60)
			}
			blocks = append(routineBlocks(blocks, r.Symbols), block{title, flow.Routine(r)})
		}
	}
	return blocks
}
