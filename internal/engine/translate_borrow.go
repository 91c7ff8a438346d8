package engine

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
)

// maxLoans bounds what a loop that ends at once can lose by borrowing, in
// variables and in rows.
const maxLoans = 8

// Loans are what an innermost loop keeps in registers. Classic PL/0 has no
// parameters, so its loops work on variables of outer blocks, at a load or store
// for each use. And a loop over a table finds the same row again and again.
type loans struct {
	variables []variableLoan
	rows      []rowLoan
	changed   map[*typed.Symbol]bool
	// asking is set while a loop is translated for the first time, and has not
	// yet shown that other code could see its variables.
	asking  bool
	granted bool
}

type variableLoan struct {
	symbol   *typed.Symbol
	register register
}

// A row is the part array[index + shift] of an array of arrays or records.
type row struct {
	array, index *typed.Symbol
	shift        int64
}

type rowLoan struct {
	row
	first *typed.Index
	found location
}

// borrowing translates a loop. If it turns out to hold no call, no scalar "var"
// parameter and no other loop, it is translated again with its loans granted.
// An error needs no repaying, as it rolls everything back.
func (c *compiler) borrowing(translate func()) {
	start := len(c.out.code)
	c.loans, c.repeats = loans{asking: !c.plain}, true
	translate()
	asked := c.loans
	c.loans = loans{}
	asked.rows = slices.DeleteFunc(asked.rows, func(loan rowLoan) bool { return asked.changed[loan.index] })
	if !asked.asking || len(asked.variables)+len(asked.rows) == 0 {
		return
	}
	c.out.code, c.out.sites = c.out.code[:start], c.out.sites[:start]
	outOfBounds, done := c.newLabel(), c.newLabel()
	c.grant(asked, outOfBounds)
	translate()
	c.repay()
	c.loans = loans{}
	if len(asked.rows) > 0 { // a bad row is an error only if the loop comes to it
		c.goTo(done)
		c.bind(outOfBounds)
		translate()
		c.bind(done)
	}
}

func (c *compiler) grant(asked loans, outOfBounds label) {
	for i, loan := range asked.variables {
		asked.variables[i].register = c.fetch(c.home(loan.symbol))
	}
	for i, loan := range asked.rows {
		array, index := typeOf(loan.first.Array), c.fetch(c.home(loan.index))
		c.compareIntegers(ast.Less, index, value{constant: array.Low - loan.shift}, true, outOfBounds)
		c.compareIntegers(ast.Greater, index, value{constant: array.High - loan.shift}, true, outOfBounds)
		asked.rows[i].found = c.settle(c.place(loan.first))
	}
	c.loans = asked
	c.loans.asking, c.loans.granted = false, true
}

// repay stores the borrowed variables that the loop changes, on its way out.
func (c *compiler) repay() {
	for _, loan := range c.loans.variables {
		if c.loans.granted && c.loans.changed[loan.symbol] {
			c.store(c.home(loan.symbol), value{register: loan.register})
		}
	}
}

// variable returns the register that holds a scalar of an outer block, or asks for one.
func (l *loans) variable(symbol *typed.Symbol) (held register, ok bool) {
	if i := slices.IndexFunc(l.variables, func(loan variableLoan) bool { return loan.symbol == symbol }); i >= 0 {
		return l.variables[i].register, l.granted
	}
	if l.asking && len(l.variables) < maxLoans {
		l.variables = append(l.variables, variableLoan{symbol: symbol})
	}
	return zero, false
}

// row returns where x is if it is a row that has been found already, or asks for that.
func (l *loans) row(x *typed.Index, subscript typed.Expr, shift int64) (found location, ok bool) {
	array, isVariable := x.Array.(*typed.Var)
	index, isSimple := subscript.(*typed.Var)
	if !isVariable || !isSimple || x.Type.Scalar() {
		return location{}, false
	}
	wanted := row{array.Symbol, index.Symbol, shift}
	if i := slices.IndexFunc(l.rows, func(loan rowLoan) bool { return loan.row == wanted }); i >= 0 {
		return l.rows[i].found, l.granted
	}
	if l.asking && len(l.rows) < maxLoans {
		l.rows = append(l.rows, rowLoan{row: wanted, first: x})
	}
	return location{}, false
}

func (l *loans) noteChange(symbol *typed.Symbol) {
	if !l.asking {
		return
	}
	if l.changed == nil {
		l.changed = map[*typed.Symbol]bool{}
	}
	l.changed[symbol] = true
}
