package dialogue

import (
	"context"
	"slices"

	"pl0i/history"
	"pl0i/internal/ast"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/lexer"
)

// At a prompt a complete "if" runs at once, before anyone knows whether an "else"
// follows. This file lets one join it all the same: only the new branch runs, and
// the longer entry takes the place of the shorter in the list and the journal.

// A lastIf is an entry that has run, and ends in an "if" with no "else".
type lastIf struct {
	text   string
	items  int
	missed bool // it took no branch
	input  []string
}

// noteIf follows each change. Reached says that all the branches before this one's were passed over.
func (c *Conversation) noteIf(change history.Change, reached bool) {
	entry := c.current
	c.lastIf = nil
	if entry == nil || len(entry.Items) == 0 || entry.Span.Start > 0 || len(change.Records) != 1 || c.shell.PMachine || !lacksElse(entry.Items[len(entry.Items)-1]) {
		return
	}
	text := entry.Source.Content
	if end := entry.Span.End; text[end-1] == ';' { // which would end the entry
		text = text[:end-1] + text[end:]
	}
	c.lastIf = &lastIf{text, len(entry.Items), reached && c.shell.Session.TookNoBranch(), change.Input}
}

func lacksElse(node ast.Node) bool {
	s, isIf := node.(*ast.If)
	return isIf && (s.Else == nil || lacksElse(s.Else))
}

func (c *Conversation) awaitsElse(line string) bool {
	for token := range lexer.Tokens(line) {
		return c.lastIf != nil && token.Word == lexer.Else && c.shell.Session.Lookup(token.Text) == nil
	}
	return false
}

// joinElse reads the "else" as the next line of the entry before, and runs what is new.
func (c *Conversation) joinElse(ctx context.Context) error {
	earlier, options := c.lastIf, c.shell.ParserOptions()
	c.open, c.joining, options.Section = earlier.text+"\n", true, lexer.NoWord
	whole, err := c.entry(ctx, c.keys.lines, options)
	if c.joining = false; err != nil {
		return err
	}
	if len(whole.Source.Content) == len(earlier.text) { // the next line is an entry of its own after all
		c.lastIf, c.current = nil, nil
		return nil
	}
	if err := whole.Blame(c.shell.Vet(whole)); err != nil {
		return err
	}
	branch := branchFrom(whole.Items[earlier.items-1], len(earlier.text))
	if branch == nil {
		at := source.Span{Start: len(earlier.text) + 1, End: len(whole.Source.Content)}
		return diag.Errorf(diag.Syntax, whole.Source, at, `this "else" belongs to an "if" in a loop, which has already run`).Err()
	}
	if !earlier.missed { // it is checked all the same, since a "writeln" counts even where it does not run
		defer restorer(&c.shell.Trace)()
		never := &ast.Unary{Op: ast.Odd, X: &ast.Literal{Token: lexer.Token{Kind: lexer.Integer, Text: "0"}}}
		branch, c.shell.Trace = &ast.If{Cond: never, Then: branch}, false
	}
	rest := *whole
	rest.Items = append([]ast.Node{branch}, whole.Items[earlier.items:]...)
	change, _, err := c.record(c.shell.Session.Mark()-1, func() error {
		return c.shell.Session.Extend(func() error { return c.shell.Run(ctx, &rest) })
	})
	if err == nil {
		change.Joins, change.Input = true, slices.Concat(earlier.input, change.Input)
		c.host.Keep(change)
		c.noteIf(change, earlier.missed || len(rest.Items) > 1)
	}
	return err
}

// branchFrom returns the first "else" branch past offset, if only "if"s lead to it.
func branchFrom(node ast.Node, offset int) ast.Stmt {
	s, isIf := node.(*ast.If)
	switch {
	case !isIf:
		return nil
	case s.Then.Where().End > offset:
		return branchFrom(s.Then, offset)
	case s.Else != nil && s.Else.Where().Start < offset:
		return branchFrom(s.Else, offset)
	}
	return s.Else
}
