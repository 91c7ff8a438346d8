package pmachine

import (
	"fmt"
	"slices"

	"pl0i/internal/pcode"
	"pl0i/internal/typed"
)

// A listing fails some way after its mistake. The hints here read the code of
// the block, so that they point at an INT only if it is too small.

// blockAt returns where the block that holds address starts: the nearest place
// at or before it that a call, or the program's start, leads to.
func (m *Machine) blockAt(address int) (start int) {
	code := m.Program.Code
	consider := func(entry int64) {
		if code[entry].Op == pcode.JMP {
			entry = code[entry].A
		}
		if int(entry) <= address {
			start = max(start, int(entry))
		}
	}
	consider(0)
	for _, in := range code {
		if in.Op == pcode.CAL {
			consider(in.A)
		}
	}
	return start
}

// roomAt returns how many cells the block at start makes room for.
func (m *Machine) roomAt(start int) int64 {
	if in := m.Program.Code[start]; in.Op == pcode.INT {
		return in.A
	}
	return 0
}

// whyOutside explains why the record at base has no cell at offset.
func (m *Machine) whyOutside(base int, offset int64) string {
	reached := m.P
	for frame := range m.Frames() {
		if frame.Base == base {
			reached = frame.Address
			break
		}
	}
	start := m.blockAt(reached)
	room := m.roomAt(start)
	switch {
	case room <= typed.LinkCells && offset >= room:
		return "a block's INT must make room for its three links and all its variables"
	case offset >= room && slices.ContainsFunc(m.Program.Code[start+1:max(start+1, reached)], func(in pcode.Instruction) bool { return in.Op == pcode.INT }):
		return "either this level or offset is wrong, or the block's INT instructions together make too little room"
	case offset >= room:
		return fmt.Sprintf("the block's INT, instruction %d, has room for the offsets 0..%d: either that is too small, or this level or offset is wrong", start, room-1)
	}
	if address, found := m.firstShortage(start, reached); found {
		return fmt.Sprintf("instruction %d lacks an operand, and so it took a variable's cell off the stack", address)
	}
	return "the block has room for this cell, but its instructions have popped more than they pushed"
}

// firstShortage reads classic code straight on from a block's INT, and finds the
// instruction that takes more operands than those before it have pushed.
func (m *Machine) firstShortage(start, end int) (address int, found bool) {
	height := 0
	for address = start + 1; address <= end; address++ {
		if height -= m.needs[address]; height < 0 {
			return address, true
		}
		switch in := m.Program.Code[address]; in.Op {
		case pcode.LIT, pcode.LOD, pcode.REA:
			height++
		case pcode.INT:
			height += int(max(0, in.A))
		case pcode.OPR:
			if in.A != pcode.Return && in.A != pcode.Write && in.A != pcode.NewLine {
				height++
			}
		case pcode.STO, pcode.CAL, pcode.JMP, pcode.JPC, pcode.RET, pcode.WRI, pcode.RED:
		default:
			return 0, false
		}
	}
	return 0, false
}

// whyOverwritten explains why the current record has lost a link.
func (m *Machine) whyOverwritten() string {
	const links = "cells 0 to 2 of a record are its links, so "
	if m.roomAt(m.blockAt(m.P)) < typed.LinkCells {
		return links + `a procedure starts with "INT 0 3" or more`
	}
	return links + "its variables start at offset 3"
}
