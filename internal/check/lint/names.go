package lint

import (
	"pl0i/eval"
	"pl0i/internal/check"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/lexer"
)

// warnOfUnused warns of the names that nothing mentions. A saved session's
// globals are spared: they are kept for the entries to come.
func (f *file) warnOfUnused(session *eval.Session) {
	inDoubt := f.doubts()
	var visit func(symbol *typed.Symbol, judged bool)
	visit = func(symbol *typed.Symbol, judged bool) {
		if judged && !symbol.Used && symbol.Kind != typed.Result && !inDoubt(symbol.Name) {
			f.found = append(f.found, diag.Warningf(diag.Name, symbol.Source, symbol.Span, "%s %s is never used", symbol.Kind.Noun(), source.Quote(symbol.Name)))
		}
		if r := symbol.Routine; r != nil && r.Body != nil {
			for _, local := range r.Symbols {
				visit(local, true)
			}
		}
	}
	for _, symbol := range f.declared {
		visit(symbol, !f.saved && session.Lookup(symbol.Name) == symbol)
	}
}

// doubts returns a test for the names whose use the checker may have missed:
// in a broken statement, in a metacommand, or behind a typo.
func (f *file) doubts() func(name string) bool {
	if !f.mistaken && !f.script {
		return func(string) bool { return false }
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
	return func(name string) bool { return mentions[typed.Fold(name)] > 1 || meant[name] }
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
