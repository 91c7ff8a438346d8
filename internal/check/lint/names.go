package lint

import (
	"slices"

	"pl0i/eval"
	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// warnOfUnused warns of the names that nothing mentions. A saved session's
// globals are spared: they are kept for the entries to come. So are the
// constants of an enumeration, which hold their places in it.
func (f *file) warnOfUnused(session *eval.Session) {
	inDoubt, judged, visited := f.doubts(), map[*typed.Symbol]bool{}, map[*typed.Routine]bool{}
	var visit func(symbol *typed.Symbol, judge bool)
	visit = func(symbol *typed.Symbol, judge bool) {
		if judge && !symbol.Used && !symbol.Listed && !inDoubt(symbol) {
			f.found = append(f.found, diag.Warningf(diag.Name, symbol.Source, symbol.Span, "%s is never used", described(symbol)))
		}
		if r := symbol.Routine; r != nil && r.Body != nil && !visited[r] {
			visited[r] = true
			for i, local := range r.Symbols {
				// A virtual method takes what its whole family takes.
				visit(local, local != r.Self() && local.Kind != typed.Result && (!r.Virtual || i >= len(r.Params)))
			}
		}
	}
	for _, symbol := range f.declared {
		virtual := symbol.Routine != nil && symbol.Routine.Virtual // it may be called by way of another
		visit(symbol, !f.saved && !virtual && !judged[symbol] && slices.Contains(session.LookupAll(symbol.Name), symbol))
		judged[symbol] = true
	}
}

func described(symbol *typed.Symbol) string {
	switch r := symbol.Routine; {
	case r != nil && r.Decl.Word == lexer.Operator:
		return source.Quote(r.Signature())
	case r != nil && r.Overload:
		return symbol.Noun() + " " + source.Quote(r.Signature())
	}
	return symbol.Noun() + " " + source.Quote(symbol.Name)
}

// doubts returns a test for the names whose use the checker may have missed:
// in a broken statement, in a metacommand, or behind a typo.
func (f *file) doubts() func(*typed.Symbol) bool {
	if !f.mistaken && !f.script {
		return func(*typed.Symbol) bool { return false }
	}
	mentions, meant := map[string]int{}, map[string]bool{}
	for token := range lexer.Tokens(f.text.Content) {
		if token.Kind == lexer.Name {
			mentions[typed.Fold(token.Text)]++
		}
	}
	for _, d := range f.found {
		meant[d.Meant] = true
	}
	return func(symbol *typed.Symbol) bool {
		uncounted := symbol.IsMethod() || symbol.Routine != nil && symbol.Routine.Decl.Word == lexer.Operator
		return uncounted || mentions[typed.Fold(symbol.Name)] > 1 || meant[symbol.Name]
	}
}

// caseWarnings warns once of each name that differs only in case from what it means or hides.
func caseWarnings(text *source.Text, names []check.Resolution) (warnings diag.List) {
	warned := map[string]bool{}
	for _, r := range names {
		name, other := r.Name, r.Symbol
		if other == nil || other.Name == name.Text || warned[name.Text] {
			continue
		}
		hint := "it is taken for that name; spell both alike"
		if warned[name.Text] = true; r.Declares {
			hint = "they are two names here; rename one to tell them apart"
		}
		warnings = append(warnings, diag.Warningf(diag.Name, text, name.Span, "%s differs only in case from %s", source.Quote(name.Text), source.Quote(other.Name)).
			WithNote("that is declared here", other.Source, other.Span).WithHint(hint))
	}
	return warnings
}
