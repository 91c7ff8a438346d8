// Package class takes a grammar and the name of a class, such as LALR(1), and
// gives that class's table. The grammar is in the class if the table has no conflict.
package class

import (
	"context"
	"fmt"
	"slices"
	"strconv"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/ll"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/parsing"
	"pl0i/internal/lab/sets"
)

// A Class is a way to parse, with a length of lookahead.
type Class struct {
	Method lr.Method // empty for LL
	K      int
}

// TopDown reports whether the class is LL.
func (c Class) TopDown() bool { return c.Method == "" }

// HasStates reports whether the class's table is built from sets of items.
func (c Class) HasStates() bool { return !c.TopDown() && c.Method != lr.Strong }

func (c Class) String() string {
	switch {
	case c.TopDown() && c.K == 1:
		return "LL(1)"
	case c.TopDown():
		return fmt.Sprintf("strong LL(%d)", c.K)
	case c.Method == lr.Strong:
		return fmt.Sprintf("strong LR(%d)", c.K)
	}
	return map[lr.Method]string{lr.LR0: "LR(0)", lr.SLR: "SLR(1)", lr.LALR: "LALR(1)", lr.LR1: "LR(1)"}[c.Method]
}

// Command returns the words that ask the lab for the class's table.
func (c Class) Command() string {
	command := "lr"
	if c.TopDown() {
		command = "ll"
	}
	if c.HasStates() {
		command += " --method " + string(c.Method)
	}
	if c.K > 1 {
		command += " -k " + strconv.Itoa(c.K)
	}
	return command
}

// A Table is one of either direction: just one of LL and LR is set.
type Table struct {
	*parsing.Table
	Class Class
	LL    *ll.Table
	LR    *lr.Table
}

// Table builds the class's table for g.
func (c Class) Table(ctx context.Context, g *grammar.Grammar) (*Table, error) {
	s, err := sets.New(ctx, g, c.K)
	if err != nil {
		return nil, err
	}
	return c.TableFrom(s)
}

// TableFrom is Table for a grammar whose sets, for the class's K, are known.
func (c Class) TableFrom(s *sets.Sets) (*Table, error) {
	if c.TopDown() {
		t, err := ll.New(s)
		return &Table{Table: t.Table, Class: c, LL: t}, err
	}
	t, err := lr.New(s, c.Method)
	if err != nil {
		return nil, err
	}
	return &Table{Table: t.Table, Class: c, LR: t}, nil
}

// Parse returns the derivation tree of in. The observer may be nil.
func (t *Table) Parse(ctx context.Context, in parsing.Input, observer parsing.Observer) (*parsing.Node, error) {
	if t.Class.TopDown() {
		return t.LL.Parse(ctx, in, observer)
	}
	return t.LR.Parse(ctx, in, observer)
}

// RuleOrder returns the numbers of a tree's rules in the order that the parser used them.
func (t *Table) RuleOrder(tree *parsing.Node) []int {
	if t.Class.TopDown() {
		return tree.LeftParse(t.Sets.Grammar)
	}
	return tree.RightParse(t.Sets.Grammar)
}

// RowOrder returns the rows as they are shown.
func (t *Table) RowOrder() (rows []int) {
	if t.Class.HasStates() {
		for state := range t.Rows {
			rows = append(rows, state)
		}
		return rows
	}
	g := t.Sets.Grammar
	symbols := g.Nonterminals
	if !t.Class.TopDown() {
		symbols = slices.Concat(symbols, g.Terminals, []grammar.Symbol{grammar.Bottom})
	}
	for _, s := range symbols {
		rows = append(rows, int(s))
	}
	return rows
}

// RowName returns the symbol or the state that a row stands for.
func (t *Table) RowName(row int) string {
	if t.Class.HasStates() {
		return strconv.Itoa(row)
	}
	return t.Sets.Grammar.Label(grammar.Symbol(row))
}

// CountsByToken reports whether the table is one that yacc would make, and so has its conflicts counted as yacc does.
func (t *Table) CountsByToken() bool {
	g := t.Sets.Grammar
	return t.Class.HasStates() && (g.Notation == grammar.Yacc || g.HasPriorities())
}
