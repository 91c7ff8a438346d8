package engine

import (
	"slices"

	"pl0i/internal/engine/native"
	"pl0i/internal/typed"
)

// farthestLook bounds the search for where a temporary was set or is stored.
const farthestLook = 500

// A namer finds the variables that a listing's slots and cells stand for.
type namer struct {
	*NativeLister
	copies map[*routine][]namedCopy
}

// A namedCopy is a temporary that holds a variable of an outer block, from one instruction to another.
type namedCopy struct {
	name     string
	register register
	from, to int
}

func (n *namer) routineAt(level *native.Level) *routine {
	return n.m.native.routines[level.Routine.Number]
}

func (n *namer) Routine(number int) string { return n.m.native.routines[number].symbol.Routine.Name }

func (n *namer) Slot(in *native.Instruction, slot native.Slot) string {
	level := in.Level
	for slot < level.Base {
		level = level.Caller
	}
	r, own := n.routineAt(level), int(slot-level.Base)
	switch {
	case r == &n.m.entry && own >= firstScalar:
		return n.global(own)
	case r == &n.m.entry:
		return ""
	case own == staticLink:
		return "the static link"
	case own < int(r.firstTemporary) || level != in.Level:
		return n.local(r.symbol.Routine, own)
	}
	for _, held := range n.copiesIn(r) {
		if int(held.register) == own && held.from <= in.PC && in.PC <= held.to {
			return held.name
		}
	}
	return ""
}

func (n *namer) Cell(in *native.Instruction) string {
	switch portable := &n.routineAt(in.Level).code[in.PC]; portable.op {
	case opLoad, opStore, opLoadElement, opStoreElement:
		return n.variableAt(portable)
	default:
		return ""
	}
}

func (n *namer) global(cell int) string {
	i, _ := slices.BinarySearchFunc(n.globals, cell+1, func(s *typed.Symbol, cell int) int { return s.Cell - cell })
	if i > 0 && cell < n.globals[i-1].Cell+n.globals[i-1].Type.Size {
		return n.globals[i-1].Name
	}
	return ""
}

func (n *namer) local(owner *typed.Routine, offset int) string {
	for symbol, start := range n.m.layouts[owner].offsets {
		if start == offset || start < offset && offset < min(0, start+symbol.Type.Size) {
			return symbol.Name
		}
	}
	return ""
}

// variableAt follows the base of a load or store back to where it was found.
func (n *namer) variableAt(access *instruction) string {
	r, in, links := access.owner, access, 0
	for in != nil && in.b != zero && r != &n.m.entry && in.b >= r.firstTemporary && in.b != n.m.layouts[r.symbol.Routine].self ||
		in != nil && in.b != zero && r == &n.m.entry {
		switch in = in.lastToSet(in.b); {
		case in == nil || in.op == opIndex:
		case in.op == opLoad && in.y == staticLink:
			links++
		case in.op == opLoad && access.far:
			return n.variableAt(in) // a "var" parameter of an outer block
		default:
			return ""
		}
	}
	switch {
	case in == nil:
		return ""
	case in.b == zero:
		return n.global(int(access.y))
	case in.b >= firstParam && in.b < r.firstTemporary:
		return n.local(r.symbol.Routine, int(in.b))
	case in.b == staticLink:
		links++
	}
	owner := r.symbol.Routine
	for ; links > 0 && owner.Parent != nil; links-- {
		owner = owner.Parent
	}
	return n.local(owner, int(access.y))
}

func (in *instruction) sets(r register) bool { return in.a == r && nativeOps[in.op].shape&usesA != 0 }

func (in *instruction) lastToSet(r register) *instruction {
	for pc := in.pc - 1; pc >= max(0, in.pc-farthestLook); pc-- {
		if earlier := &in.owner.code[pc]; earlier.sets(r) {
			return earlier
		}
	}
	return nil
}

// copiesIn finds the temporaries that are loaded from a variable. One keeps the
// name until it is changed, or until it is stored back if it is.
func (n *namer) copiesIn(r *routine) []namedCopy {
	if found, ok := n.copies[r]; ok {
		return found
	}
	var found []namedCopy
	for pc := range r.code {
		load := &r.code[pc]
		if load.op != opLoad || load.a < r.firstTemporary || load.b != zero && load.b != staticLink {
			continue
		}
		held, changed := namedCopy{n.variableAt(load), load.a, pc, pc}, false
		for end := pc + 1; end < min(len(r.code), pc+farthestLook) && r.sites[end].top > load.a; end++ {
			in := &r.code[end]
			back := in.op == opStore && in.b == load.b && in.y == load.y && in.c == load.a && r.sites[end].span() == r.sites[pc].span()
			if changed = changed || in.sets(load.a); back || !changed {
				held.to = end
			}
		}
		found = append(found, held)
	}
	n.copies[r] = found
	return found
}
