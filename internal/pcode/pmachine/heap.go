package pmachine

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/runtime/heap"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// An address on the heap is a pointer plus an offset. It keeps the pointer's
// generation, so the load or store itself can tell whether the block still lives.
const (
	// nowhere is the address that PTR makes of nil. No offset leads from it to a cell.
	nowhere = math.MinInt64 / 2
	// A block's start is sought this far back from an address, before it is looked up.
	nearStart = 16
)

// OnHeap reports whether address was made from a pointer, and so is none of the stack's.
func OnHeap(address int64) bool { return address >= heap.FirstPointer || address < nowhere/2 }

// A pin is a block that the call at depth has a part of by "var".
type pin struct {
	pointer int64
	depth   int
	below   *pin
}

// Heap returns the machine's heap, to be read.
func (m *Machine) Heap() *heap.Heap { return m.options.Heap }

// BlockAt returns the pointer to the live block that a heap address lies in, or 0.
func (m *Machine) BlockAt(address int64) int64 {
	h, start := m.Heap(), heap.Address(address)
	if address < heap.FirstPointer || start >= int(h.Top) {
		return 0
	}
	pointer := address
	for ; h.Headers[heap.Address(pointer)].Generation == 0; pointer-- { // that of address 0 never is
		if address-pointer != nearStart {
			continue
		}
		if known := m.longBlocks[address>>32]; h.Holds(known) && known <= address {
			pointer = known
			break
		}
	}
	if !h.Holds(pointer) || address-pointer >= int64(h.SiteOf(pointer).Size) {
		return 0
	}
	if address-pointer >= nearStart {
		m.longBlocks[address>>32] = pointer
	}
	return pointer
}

// heapCells returns count cells from a heap address, which in is about to use.
func (m *Machine) heapCells(in *pcode.Instruction, address int64, count int) ([]int64, error) {
	h, pointer := m.Heap(), m.BlockAt(address)
	switch {
	case address < 0:
		return nil, m.misuse(in, 0)
	case pointer == 0:
		for _, gone := range h.Freed { // the notes go by the block's own pointer
			if gone.Pointer>>32 == address>>32 {
				return nil, m.misuse(in, gone.Pointer)
			}
		}
		return nil, m.misuse(in, address)
	}
	cells := h.Block(pointer)[address-pointer:]
	if count > len(cells) {
		return nil, fmt.Errorf("%s from @%d would pass the end of its block", source.Count(count, "cell", "cells"), heap.Address(address))
	}
	return cells[:count], nil
}

// misuse says why in cannot follow or free pointer.
func (m *Machine) misuse(in *pcode.Instruction, pointer int64) error {
	return m.misuseAt(m.site().Block.Source, in.Operand, pointer)
}

func (m *Machine) misuseAt(text *source.Text, operand *pcode.Operand, pointer int64) error {
	switch {
	case pointer != 0 && pointer < heap.FirstPointer:
		return fmt.Errorf("the cell holds %d, which is no pointer", pointer)
	case operand == nil || operand.Pointer == nil: // a listing has no names
		fault := m.Heap().Misuse(pointer, "")
		fault.Message = "the pointer" + strings.TrimPrefix(fault.Message, `""`)
		return fault
	}
	return &located{m.Heap().Misuse(pointer, typed.Written(operand.Pointer, text)), operand.Pointer.Where()}
}

// storeOnHeap is store for a heap address.
func (m *Machine) storeOnHeap(in *pcode.Instruction, address int64, t *types.Type) error {
	if _, err := m.heapCells(in, address, t.Size); err != nil {
		return err
	}
	if err := m.showStore(in, t); err != nil {
		return err
	}
	for i, cell := range m.cells[m.T-t.Size : m.T] {
		m.assign(address+int64(i), cell)
	}
	if m.texted != nil && t.Holds(types.StringKind) {
		m.texted[m.BlockAt(address)] = true
	}
	m.T -= t.Size + 1
	return nil
}

// heapSite returns the heap's site for the present instruction.
func (m *Machine) heapSite(made *types.Referent) *heap.Site {
	site := m.site()
	if m.heapSites[site] == nil {
		m.heapSites[site] = m.Heap().Site(heap.Origin{Source: site.Block.Source, Span: site.Span, Referent: made})
	}
	return m.heapSites[site]
}

// allocate is NEW.
func (m *Machine) allocate(in *pcode.Instruction) error {
	made := in.Type().Referent
	if made.Type == nil || int64(made.Type.Size) != in.A { // a script is translated whole before it is debugged
		return fmt.Errorf("the debugger cannot make a %s, as a later entry declares it again", source.Quote(made.Name))
	}
	site := m.heapSite(made)
	pointer, ok := m.Heap().Allocate(site, m.spare())
	if !ok {
		m.makeRoom(m.used(), in.A*heap.CellBytes)
		if pointer, ok = m.Heap().Allocate(site, m.spare()); !ok {
			return m.outOfMemory("the heap")
		}
	}
	m.room = min(m.room, m.cellsAllowed())
	m.work += site.Size
	if in.L == 0 {
		m.push(pointer)
	} else {
		m.set(m.T-int(in.L), pointer)
	}
	m.tell(Note{Kind: Allocated, Pointer: pointer, Made: made})
	return nil
}

// free frees a block as site asks, unless it is not live or is pinned.
func (m *Machine) free(pointer int64, site *heap.Site) bool {
	h := m.Heap()
	if !h.Holds(pointer) {
		return false
	}
	made := h.SiteOf(pointer)
	if !h.Free(pointer, site) {
		return false
	}
	m.work += made.Size
	delete(m.longBlocks, pointer>>32)
	delete(m.texted, pointer)
	m.tell(Note{Kind: Freed, Pointer: pointer, Size: made.Size, Made: made.Referent})
	return true
}

// dispose is DEL.
func (m *Machine) dispose(in *pcode.Instruction) error {
	if pointer := m.top(0); (pointer != 0 || in.L != 1) && !m.free(pointer, m.heapSite(nil)) {
		return m.misuse(in, pointer)
	}
	m.T--
	return nil
}

// check is CHK.
func (m *Machine) check(in *pcode.Instruction) error {
	cell := m.top(int(in.A))
	switch {
	case in.L != 1 && !m.Heap().Holds(cell):
		return m.misuse(in, cell)
	case in.L == 1 && OnHeap(cell):
		if _, err := m.heapCells(in, cell, 1); err != nil {
			return err
		}
		m.pins = &pin{m.BlockAt(cell), m.Depth + 1, m.pins}
		m.Heap().Pin(m.pins.pointer)
	}
	return nil
}

// unpin lets go of the blocks that the current call has held.
func (m *Machine) unpin() {
	for ; m.pins != nil && m.pins.depth >= m.Depth; m.pins = m.pins.below {
		m.Heap().Unpin(m.pins.pointer)
	}
}

// askClass is CLS.
func (m *Machine) askClass(in *pcode.Instruction) error {
	h, pointer := m.Heap(), m.top(0)
	switch {
	case pointer == 0 && in.A != pcode.ClassName:
		return nil // it is false, or stays nil
	case !h.Holds(pointer):
		return m.misuse(in, pointer)
	}
	switch class := h.SiteOf(pointer).Referent; {
	case in.A == pcode.ClassName:
		return m.give(1, types.String, types.Value{Text: class.Name})
	case in.A == pcode.Is:
		m.replace(1, types.Bool(class.Is(in.Type().Referent)).Int)
	case !class.Is(in.Type().Referent):
		return h.BadCast(pointer, in.Type().Referent.Name)
	}
	return nil
}

// method returns the address in a slot of the VMT of a live object.
func (m *Machine) method(object, slot int64) (int, error) {
	class := m.Heap().SiteOf(object).Referent
	slots := m.vmts[class]
	if slot >= int64(len(slots)) {
		return 0, fmt.Errorf("the VMT of %s has no slot %d", source.Quote(class.Name), slot)
	}
	return slots[slot], nil
}

// callVirtual is CLV. The object lies above the top, where the callee's record will have it.
func (m *Machine) callVirtual(in *pcode.Instruction) error {
	if m.kept <= m.T+typed.LinkCells {
		return errors.New("CLV has no object: a call's arguments must be pushed above its links, as for CAL")
	}
	object := m.cells[m.T+typed.LinkCells]
	if !m.Heap().Holds(object) {
		return m.misuse(in, object)
	}
	entry, err := m.method(object, in.A)
	if err != nil {
		return err
	}
	if err := m.bodiless(entry); err != nil {
		return err
	}
	return m.enter(entry, 0, m.P+1)
}

// bodiless returns the error of an ERR that stands in for a routine, so that the call itself fails.
func (m *Machine) bodiless(entry int) error {
	if in := &m.Program.Code[entry]; in.Op == pcode.ERR {
		return advise(in.Operand.Hint, "%s", in.Operand.Text)
	}
	return nil
}

// StringsOnHeap calls move for each cell of the heap that holds one of this
// machine's own strings, so that a lent heap can be handed back.
func (m *Machine) StringsOnHeap(move func(address int, text string) error) error {
	for _, pointer := range slices.Sorted(maps.Keys(m.texted)) {
		block := m.Block(pointer)
		for offset := range block.ScalarsOf(types.StringKind) {
			if s := m.strings.own(block.Cells[offset]); s != nil {
				if err := move(heap.Address(pointer)+offset, s.text); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// Block returns the value of the live block at pointer.
func (m *Machine) Block(pointer int64) types.Datum {
	made, cells := m.Heap().Target(pointer)
	if made == nil { // its type has been declared again
		cells = m.Heap().Block(pointer)
		return m.Over(types.NewArray(1, int64(len(cells)), types.Integer), cells)
	}
	return m.Over(made.Type, cells)
}
