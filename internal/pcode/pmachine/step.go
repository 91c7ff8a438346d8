package pmachine

import (
	"cmp"
	"fmt"

	"pl0i/internal/pcode"
	"pl0i/internal/text/source"
)

// operands returns how many cells in needs on the stack.
func operands(in *pcode.Instruction, style pcode.Style) int {
	switch in.Op {
	case pcode.OPR, pcode.FOP, pcode.SOP:
		switch in.A {
		case pcode.Return, pcode.NewLine, pcode.Read:
			return 0
		case pcode.Negate, pcode.Write, style.Odd():
			return 1
		}
		return 2
	case pcode.STO, pcode.JPC, pcode.LDI, pcode.IDX, pcode.NXT, pcode.FLT, pcode.RNG, pcode.DEL, pcode.PTR, pcode.CLS:
		return 1
	case pcode.CHA:
		return 2
	case pcode.POP, pcode.RTV, pcode.FUN:
		return int(in.A)
	case pcode.STI, pcode.DUP, pcode.TAG, pcode.CHK:
		return int(in.A) + 1
	case pcode.NEW:
		return int(in.L)
	case pcode.SEL, pcode.ACT, pcode.PST:
		return int(in.L) + 1
	case pcode.WRI, pcode.NOA:
		return in.Type().Size
	case pcode.PUT:
		return in.Type().Size + int(in.A)
	case pcode.INT:
		return int(max(0, -in.A))
	}
	return 0
}

func underflow(need, have int) error {
	return fmt.Errorf("stack underflow: the instruction takes %s, and the stack has %d", source.Count(need, "value", "values"), have)
}

// step runs one instruction, or changes nothing and says why it cannot.
func (m *Machine) step() error {
	in := &m.Program.Code[m.P]
	need := m.needs[m.P]
	if have := max(0, m.T-m.floor); need > have {
		return underflow(need, have)
	}
	m.work += 1 + need
	if m.T >= m.room {
		if err := m.reserve(m.T + 1); err != nil {
			return err
		}
	}
	next := m.P + 1
	var err error
	switch in.Op {
	case pcode.LIT, pcode.LDR:
		m.push(in.A)
	case pcode.OPR:
		if in.A == pcode.Return {
			return m.leave(0)
		}
		err = m.operate(in.A)
	case pcode.LOD, pcode.STO, pcode.ADR, pcode.SET, pcode.RED:
		err = m.access(in)
	case pcode.CAL:
		return m.call(in)
	case pcode.CLV:
		return m.callVirtual(in)
	case pcode.EVT:
		return m.operateOnEvents(in.A)
	case pcode.INT:
		err = m.moveTop(int(in.A))
	case pcode.JMP:
		next = int(in.A)
	case pcode.JPC:
		m.T--
		if m.cells[m.T] == 0 {
			next = int(in.A)
			m.TookNoBranch = m.TookNoBranch || m.P == m.Program.OpenIf
		}
	case pcode.RET:
		return m.leave(0)
	case pcode.RTV:
		return m.leave(int(in.A))
	default:
		err = m.extension(in)
	}
	if err == nil {
		m.P = next
	}
	return err
}

// extension runs the instructions that Wirth's machine does not have.
func (m *Machine) extension(in *pcode.Instruction) error {
	switch count := int(in.A); in.Op {
	case pcode.LDI:
		return m.loadIndirect(in)
	case pcode.STI:
		return m.storeIndirect(in, in.Type())
	case pcode.IDX:
		return m.subscript(in)
	case pcode.SEL:
		offset, start := m.top(0), m.T-1-int(in.L)
		if offset < 0 || offset > in.L-in.A {
			return fmt.Errorf("the offset %d is outside 0..%d", offset, in.L-in.A)
		}
		m.move(start, start+int(offset), count)
		m.T = start + count
	case pcode.DUP:
		m.push(m.top(count))
	case pcode.POP:
		m.T -= count
	case pcode.NXT:
		if sum, fits := add(m.top(0), in.A); fits {
			m.replace(1, sum)
		}
	case pcode.FLT:
		m.replace(1, realCell(float64(m.top(0))))
	case pcode.FOP:
		return m.operateOnReals(in.A)
	case pcode.SOP:
		return m.operateOnStrings(in.A)
	case pcode.LDS:
		return m.loadString(in.Operand)
	case pcode.CHA:
		return m.character()
	case pcode.FUN:
		return m.builtin(in.Operand)
	case pcode.NOA:
		subject := m.operand(in.Type(), m.T-in.Type().Size)
		return advise(`add an arm for it, or an "else"`, `no arm of this "case" matches %s`, subject.Brief(60))
	case pcode.ERR:
		return advise(in.Operand.Hint, "%s", in.Operand.Text)
	default:
		return m.objects(in)
	}
	return nil
}

// objects runs the instructions for ranges, variants, pointers and classes.
func (m *Machine) objects(in *pcode.Instruction) error {
	switch in.Op {
	case pcode.RNG:
		return m.checkRange(in)
	case pcode.ACT:
		return m.checkActive(in)
	case pcode.TAG:
		return m.storeTag(in)
	case pcode.NEW:
		return m.allocate(in)
	case pcode.DEL:
		return m.dispose(in)
	case pcode.PTR:
		m.replace(1, cmp.Or(m.top(0), nowhere))
		return nil
	case pcode.CHK:
		return m.check(in)
	case pcode.CLS:
		return m.askClass(in)
	case pcode.PST:
		return m.post(in)
	}
	return m.transfer(in)
}
