package script

import (
	"context"
	"iter"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/text/source"
	"pl0i/lexer"
	"pl0i/parser"
)

// Separated yields records so that each is read as the entry that it was. One
// that came after an ":undo" or a ":load" may stand below a line that it seems to
// go on with, as "pi = 3" does below "const a = 1"; it gets a ";" in front.
func Separated(records iter.Seq[history.Record]) iter.Seq[history.Record] {
	return func(yield func(history.Record) bool) {
		section := lexer.NoWord
		for record := range records {
			if record.Kind == history.Entry && !parser.IsCommand(record.Text) {
				entry := parse(record.Text, section)
				if entry.Continues != lexer.NoWord || startsWithElse(record.Text) {
					record.Text = "; " + record.Text
					entry = parse(record.Text, section)
				}
				section = entry.Section
			}
			if !yield(record) {
				return
			}
		}
	}
}

func parse(text string, section lexer.Word) *ast.Entry {
	entry, _ := parser.Entry(context.Background(), (&source.Text{Content: text + "\n"}).Lines(), parser.Options{Section: section}) // it has a line
	return entry
}

func startsWithElse(text string) bool {
	for token := range lexer.Tokens(text) {
		if token.Kind != lexer.Comment {
			return token.Word == lexer.Else
		}
	}
	return false
}
