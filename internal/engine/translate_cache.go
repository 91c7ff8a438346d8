package engine

import (
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
)

// maxCached bounds what a loop that ends at once can lose by caching, in
// variables and in rows.
const maxCached = 8

// A loopCache is what an innermost loop keeps in registers. Classic PL/0 has no
// parameters, so its loops work on variables of outer blocks, at a load or store
// for each use. And a loop over a table finds the same row again and again.
type loopCache struct {
	variables []cachedVariable
	rows      []cachedRow
	changed   map[*typed.Symbol]bool
	// collecting is set while a loop is translated for the first time, and has not
	// yet shown that other code could see its variables.
	collecting bool
	filled     bool
}

type cachedVariable struct {
	symbol   *typed.Symbol
	register register
}

// A row is the part array[index + shift] of an array of arrays or records.
type row struct {
	array, index *typed.Symbol
	shift        int64
}

type cachedRow struct {
	row
	first *typed.Index
	found location
}

// cachingLoop translates a loop. If it turns out to hold no call, no scalar "var"
// parameter and no other loop, it is translated again with its cache filled.
// An error needs no writing back, as it rolls everything back.
func (c *compiler) cachingLoop(translate func()) {
	start := len(c.out.code)
	c.cache, c.repeats = loopCache{collecting: !c.plain}, true
	translate()
	wanted := c.cache
	c.cache = loopCache{}
	wanted.rows = slices.DeleteFunc(wanted.rows, func(cached cachedRow) bool { return wanted.changed[cached.index] })
	if !wanted.collecting || len(wanted.variables)+len(wanted.rows) == 0 {
		return
	}
	c.out.code, c.out.sites = c.out.code[:start], c.out.sites[:start]
	outOfBounds, done := c.newLabel(), c.newLabel()
	c.fill(wanted, outOfBounds)
	translate()
	c.writeBack()
	c.cache = loopCache{}
	if len(wanted.rows) > 0 { // a bad row is an error only if the loop comes to it
		c.goTo(done)
		c.bind(outOfBounds)
		translate()
		c.bind(done)
	}
}

func (c *compiler) fill(wanted loopCache, outOfBounds label) {
	for i, cached := range wanted.variables {
		wanted.variables[i].register = c.fetch(c.home(cached.symbol))
	}
	for i, cached := range wanted.rows {
		array, index := typeOf(cached.first.Array), c.fetch(c.home(cached.index))
		c.compareIntegers(ast.Less, index, value{constant: array.Low - cached.shift}, true, outOfBounds)
		c.compareIntegers(ast.Greater, index, value{constant: array.High - cached.shift}, true, outOfBounds)
		wanted.rows[i].found = c.settle(c.place(cached.first))
	}
	c.cache = wanted
	c.cache.collecting, c.cache.filled = false, true
}

// writeBack stores the cached variables that the loop changes, on its way out.
func (c *compiler) writeBack() {
	for _, cached := range c.cache.variables {
		if c.cache.filled && c.cache.changed[cached.symbol] {
			c.store(c.home(cached.symbol), value{register: cached.register})
		}
	}
}

// variable returns the register that holds a scalar of an outer block, or notes that it wants one.
func (l *loopCache) variable(symbol *typed.Symbol) (held register, ok bool) {
	if i := slices.IndexFunc(l.variables, func(cached cachedVariable) bool { return cached.symbol == symbol }); i >= 0 {
		return l.variables[i].register, l.filled
	}
	if l.collecting && len(l.variables) < maxCached {
		l.variables = append(l.variables, cachedVariable{symbol: symbol})
	}
	return zero, false
}

// row returns where x is if it is a row that has been found already, or notes that it is wanted.
func (l *loopCache) row(x *typed.Index, subscript typed.Expr, shift int64) (found location, ok bool) {
	array, isVariable := x.Array.(*typed.Var)
	index, isSimple := subscript.(*typed.Var)
	if !isVariable || !isSimple || x.Type.Scalar() {
		return location{}, false
	}
	wanted := row{array.Symbol, index.Symbol, shift}
	if i := slices.IndexFunc(l.rows, func(cached cachedRow) bool { return cached.row == wanted }); i >= 0 {
		return l.rows[i].found, l.filled
	}
	if l.collecting && len(l.rows) < maxCached {
		l.rows = append(l.rows, cachedRow{row: wanted, first: x})
	}
	return location{}, false
}

func (l *loopCache) noteChange(symbol *typed.Symbol) {
	if !l.collecting {
		return
	}
	if l.changed == nil {
		l.changed = map[*typed.Symbol]bool{}
	}
	l.changed[symbol] = true
}
