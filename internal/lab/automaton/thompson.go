package automaton

import (
	"math"
	"strconv"

	"pl0i/internal/lab/grammar"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
)

const maxParts = 100_000 // of expressions, once every nonterminal and count is written out

// A construction is Thompson's: each part of an expression goes on from the state
// where the one before it ended. A nonterminal is written out in its place. If it
// comes again at the very end or start of itself, that is a loop.
type construction struct {
	*Automaton
	rights map[grammar.Name]*grammar.Expr
	open   []*expansion
	depths map[grammar.Name]int // in open
	finals map[string]int       // by token kind
	parts  int
	err    error
}

// An expansion is a nonterminal that is being written out.
type expansion struct {
	entry             int
	resumes           []int // where it goes on after it has stood at its own start
	forward, backward bool  // it lies on a loop of that kind
	shared            bool  // one of those has other nonterminals too, so they cannot be of both kinds
}

// A place says, by their depths, the outermost expansions that an expression starts and ends.
type place struct{ starts, ends int }

const inside = math.MaxInt

func thompson(g *grammar.Grammar) (*Automaton, error) {
	c := &construction{Automaton: &Automaton{Grammar: g, Writes: g.Translates(), Thompson: true}, rights: map[grammar.Name]*grammar.Expr{}, depths: map[grammar.Name]int{}, finals: map[string]int{}}
	for _, d := range g.Definitions() {
		c.rights[d.Left.Name] = d.Right
	}
	end := c.build(grammar.NewLeaf(grammar.Nonterminal, g.Name(g.Start).Text, g.Rules[0].Span), c.state(), place{})
	if c.err != nil {
		return nil, c.err
	}
	c.States[end].accept(Kind{Name: g.Label(g.Start), rank: math.MaxInt})
	return c.Automaton, nil
}

func (c *construction) state() int { return c.newState(strconv.Itoa(len(c.States))) }

func (c *construction) jump(from, to int) int {
	c.link(from, []sets.Word{""}, to, "")
	return to
}

func (c *construction) step(from int, inputs []sets.Word, output sets.Word) int {
	to := c.state()
	c.link(from, inputs, to, output)
	return to
}

// build returns the state in which e ends, which has no edges yet.
func (c *construction) build(e *grammar.Expr, from int, at place) int {
	if c.parts++; c.parts > maxParts && c.err == nil {
		c.err = &sets.TooLarge{Message: "the NFA would pass the limit of 100,000 parts of expressions"}
	}
	if c.err != nil {
		return from
	}
	switch e = e.Bare(); e.Op {
	case grammar.Leaf:
		return c.symbol(e, from, at)
	case grammar.Class:
		return c.step(from, c.characters(e), "")
	case grammar.Repeat:
		return c.repeat(e, from, at)
	case grammar.Choice:
		var ends []int
		for _, part := range e.Parts {
			ends = append(ends, c.build(part, c.jump(from, c.state()), at))
		}
		end := c.state()
		for _, from := range ends {
			c.jump(from, end)
		}
		return end
	}
	if len(e.Parts) == 0 {
		return c.jump(from, c.state())
	}
	for i, part := range e.Parts {
		within := place{inside, inside}
		if i == 0 {
			within.starts = at.starts
		} else if i == len(e.Parts)-1 {
			within.ends = at.ends
		}
		from = c.build(part, from, within)
	}
	return from
}

// characters returns the terminals in a class, which for "." are all that the grammar has.
func (c *construction) characters(class *grammar.Expr) (inputs []sets.Word) {
	for _, s := range c.Grammar.Terminals {
		if text := []rune(c.Grammar.Name(s).Text); len(text) == 1 && class.Holds(text[0]) {
			inputs = append(inputs, sets.WordOf(s))
		}
	}
	c.parts += len(inputs) / 10
	return inputs
}

func (c *construction) repeat(e *grammar.Expr, from int, at place) int {
	if e.Most != 1 {
		at = place{inside, inside}
	}
	copies := e.Most
	if e.Most == grammar.Unbounded {
		copies = max(e.Least, 1)
	}
	for i := 0; i < copies && c.err == nil; i++ {
		loops, optional := e.Most == grammar.Unbounded && i == copies-1, i >= e.Least
		if !loops && !optional {
			from = c.build(e.Parts[0], from, at)
			continue
		}
		first := c.jump(from, c.state())
		last := c.build(e.Parts[0], first, at)
		if loops {
			c.jump(last, first)
		}
		end := c.jump(last, c.state())
		if optional {
			c.jump(from, end)
		}
		from = end
	}
	return from
}

func (c *construction) symbol(e *grammar.Expr, from int, at place) int {
	g := c.Grammar
	s, _ := g.Lookup(e.Name)
	depth, recurs := c.depths[e.Name]
	switch {
	case e.Kind == grammar.Output:
		c.Transducer = c.Transducer || at.ends > 0
		if _, known := c.finals[e.Text]; at.ends == 0 && !known {
			c.finals[e.Text] = c.state()
			c.States[c.finals[e.Text]].accept(Kind{e.Text, len(c.finals), true})
		}
		if at.ends == 0 {
			c.link(from, []sets.Word{""}, c.finals[e.Text], sets.WordOf(s))
		}
		return c.step(from, []sets.Word{""}, sets.WordOf(s))
	case e.Kind == grammar.Terminal || s != g.Start && isClass(g, s):
		return c.step(from, members(g, s), "")
	case recurs:
		return c.loop(e, depth, from, at)
	}
	depth, this := len(c.open), &expansion{entry: from}
	c.depths[e.Name], c.open = depth, append(c.open, this)
	end := c.build(c.rights[e.Name], from, place{min(at.starts, depth), min(at.ends, depth)})
	delete(c.depths, e.Name)
	if c.open = c.open[:depth]; this.resumes == nil {
		return end
	}
	for _, resume := range this.resumes {
		c.jump(end, resume)
	}
	return c.jump(end, c.state())
}

// loop takes a nonterminal inside itself. The state that it returns has no edge from before it.
func (c *construction) loop(e *grammar.Expr, depth, from int, at place) int {
	next, outer, forward := c.state(), c.open[depth], at.ends <= depth
	regular := forward || at.starts <= depth
	for _, between := range c.open[depth:] {
		between.forward, between.backward = between.forward || forward, between.backward || !forward
		between.shared = between.shared || depth < len(c.open)-1
		regular = regular && (!between.forward || !between.backward || !between.shared)
	}
	switch {
	case !regular:
		symbol, _ := c.Grammar.Lookup(e.Name)
		c.err = diag.Errorf(diag.Syntax, c.Grammar.Source, e.Span, "the grammar is not regular: %s can stand in the middle of its own text", c.Grammar.Label(symbol)).
			WithHint("the rules must all be like A -> a B and A -> a, or all like A -> B a and A -> a").Err()
	case forward:
		c.jump(from, outer.entry)
	default:
		outer.resumes = append(outer.resumes, next)
	}
	return next
}
