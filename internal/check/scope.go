package check

import (
	"iter"
	"slices"

	"pl0i/internal/ast"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A scope is a block's table as seen from one place in it.
type scope struct {
	*typed.Scope
	parent  *scope
	visible int // the symbols below this Order; the rest are declared later
	damaged bool

	items []ast.Node
	// coming holds, by their folded names, the types that items are still to declare. The first "^" makes it.
	coming map[string][]*types.Referent
}

const everything = int(^uint(0) >> 1)

// A spelling is a name as it is written or, if not exact, folded.
type spelling struct {
	text  string
	exact bool
}

func spellingsOf(name string) [2]spelling {
	return [2]spelling{{name, true}, {typed.Fold(name), false}}
}

// bind notes that the current block, which is a routine's, declares name. So a
// search visits only such blocks, however deep the nesting.
func (c *checker) bind(name string) {
	if c.locals == nil {
		c.locals = map[spelling][]*scope{}
	}
	for _, key := range spellingsOf(name) {
		if blocks := c.locals[key]; len(blocks) == 0 || blocks[len(blocks)-1] != c.scope {
			c.locals[key] = append(blocks, c.scope)
		}
	}
}

func (c *checker) unbind(name string) {
	for _, key := range spellingsOf(name) {
		if blocks := c.locals[key]; len(blocks) > 0 && blocks[len(blocks)-1] == c.scope {
			c.locals[key] = blocks[:len(blocks)-1]
		}
	}
}

// blocksWith yields, innermost first, the blocks that may declare a name.
func (c *checker) blocksWith(name spelling) iter.Seq[*scope] {
	return func(yield func(*scope) bool) {
		for _, s := range slices.Backward(c.locals[name]) {
			if !yield(s) {
				return
			}
		}
		yield(&c.outermost)
	}
}

// search adds to found the symbols of s with a name: those in sight, or else the routines declared later.
func (c *checker) search(found []*typed.Symbol, s *scope, name spelling, folded string, later bool) []*typed.Symbol {
	for _, symbol := range s.Spellings(folded) {
		if name.exact && symbol.Name != name.text {
			continue
		}
		inSight := symbol.Order < s.visible
		if old := c.replaced[symbol]; old != nil && !inSight {
			// A statement before the new declaration still means the old symbol.
			// A routine outlives the entry, so it means the new one. So does the
			// call of an old routine that may not suit the heap any more.
			if inSight = true; c.routine == nil && !later && (old[0].Routine == nil || !c.reshaped) {
				found = append(found, old...)
				continue
			}
		}
		if inSight != later && (inSight || symbol.Routine != nil) {
			found = append(found, symbol)
		}
	}
	return found
}
