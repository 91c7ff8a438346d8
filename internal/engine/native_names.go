package engine

import (
	"maps"
	"slices"

	"pl0i/internal/engine/native"
	"pl0i/internal/typed"
)

// farthestLook bounds the search for where a temporary was set or is stored.
const farthestLook = 500

// A namer finds the variables that a listing's slots and cells stand for.
type namer struct {
	*NativeLister
	copies map[*routine]map[registerAt]string
	locals map[*typed.Routine][]*typed.Symbol // in the order of their offsets
}

// A registerAt is a temporary at one instruction.
type registerAt struct {
	register register
	pc       int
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
	return n.copiesIn(r)[registerAt{register(own), in.PC}]
}

func (n *namer) Cell(in *native.Instruction) string {
	switch portable := &n.routineAt(in.Level).code[in.PC]; portable.op {
	case opLoad, opStore, opLoadElement, opStoreElement:
		return n.variableAt(portable)
	default:
		return ""
	}
}

// nameAt returns the name of the variable that holds a cell. They are in the order of their starts.
func nameAt(variables []*typed.Symbol, start func(*typed.Symbol) int, cell int) string {
	i, _ := slices.BinarySearchFunc(variables, cell+1, func(s *typed.Symbol, cell int) int { return start(s) - cell })
	if i > 0 && cell < start(variables[i-1])+variables[i-1].Size() {
		return variables[i-1].Name
	}
	return ""
}

func (n *namer) global(cell int) string {
	return nameAt(n.globals, func(s *typed.Symbol) int { return s.Cell }, cell)
}

func (n *namer) local(owner *typed.Routine, offset int) string {
	offsets := n.m.layouts[owner].offsets
	if n.locals[owner] == nil {
		n.locals[owner] = slices.SortedFunc(maps.Keys(offsets), func(a, b *typed.Symbol) int { return offsets[a] - offsets[b] })
	}
	return nameAt(n.locals[owner], func(s *typed.Symbol) int { return offsets[s] }, offset)
}

// variableAt follows the base of a load or store back to where it was found.
func (n *namer) variableAt(access *instruction) string {
	r, in, links := access.owner, access, 0
	for in.b != zero && in.b >= r.firstTemporary {
		switch in = in.lastToSet(in.b); {
		case in == nil:
			return ""
		case in.op == opIndex:
		case in.op == opFrame && r != &n.m.entry:
			return n.local(r.symbol.Routine, int(in.y+access.y))
		case in.op == opLoad && in.y == staticLink:
			links++
		case in.op == opLoad && access.far:
			return n.variableAt(in) // a "var" parameter of an outer block
		default:
			return ""
		}
	}
	switch {
	case in.b == zero:
		return n.global(int(access.y))
	case in.b != staticLink:
		return n.local(r.symbol.Routine, int(in.b))
	}
	owner := r.symbol.Routine
	for ; links >= 0 && owner.Parent != nil; links-- {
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
func (n *namer) copiesIn(r *routine) map[registerAt]string {
	if n.copies[r] != nil {
		return n.copies[r]
	}
	n.copies[r] = map[registerAt]string{}
	for pc := range r.code {
		load := &r.code[pc]
		if load.op != opLoad || load.a < r.firstTemporary || load.b != zero && load.b != staticLink {
			continue
		}
		last, changed := pc, false
		for end := pc + 1; end < min(len(r.code), pc+farthestLook) && r.sites[end].top > load.a; end++ {
			in := &r.code[end]
			back := in.op == opStore && in.b == load.b && in.y == load.y && in.c == load.a && r.sites[end].span() == r.sites[pc].span()
			if changed = changed || in.sets(load.a); back || !changed {
				last = end
			}
		}
		for name := n.variableAt(load); last >= pc; last-- {
			n.copies[r][registerAt{load.a, last}] = name
		}
	}
	return n.copies[r]
}
