package listing

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// Addresses say how a jump names an instruction: the first is Origin, and each takes Step.
type Addresses struct {
	Origin, Step int64
	// Links is how many cells of a frame the listing does not count, as its machine keeps them elsewhere.
	Links int64
}

// Usual is how Wirth's compiler counts.
func Usual() Addresses { return Addresses{Step: 1} }

func (a Addresses) String() string { return fmt.Sprintf("%d,%d", a.Origin, a.Origin+a.Step) }

// AddressesFrom reads the first two, as String writes them.
func AddressesFrom(text string) (a Addresses, err error) {
	if _, err := fmt.Sscanf(text, "%d,%d", &a.Origin, &a.Step); err != nil || a.Origin < 0 || a.Step <= a.Origin {
		return a, errors.New(`the addresses are those of the first two instructions, as in "addresses=0,3"`)
	}
	a.Step -= a.Origin
	return a, nil
}

// GuessAddresses returns the way of counting that suits most jumps of the listings.
func GuessAddresses(codes Codes, listings ...Listing) Addresses {
	chosen, most := Usual(), 0
	for i, a := range []Addresses{Usual(), {Step: 3}, {Origin: 10, Step: 3}, {Origin: 1, Step: 1}} {
		suited := 0
		for _, l := range listings {
			suited += l.suit(codes, a)
		}
		if i == 0 || suited > most {
			chosen, most = a, suited
		}
	}
	return chosen
}

// suit scores the jumps of l: a call and the first jump must go to the start of a block, and any other to a statement.
func (l Listing) suit(codes Codes, a Addresses) (score int) {
	if len(l.Rows) > 0 && a.Step == 1 && l.Rows[0].address == 0 && a.Origin != 0 {
		return -1
	}
	for i, row := range l.Rows {
		m := codes.Meaning(row)
		if !m.jumps() {
			continue
		}
		target, exists := l.target(row, a)
		if !exists || l.gaps {
			continue
		}
		switch there := codes.Meaning(l.Rows[target]); {
		case there == Reserve, there == Jump && int(target) != i:
			score += 2
		case m != Call && i > 0 && target > 0 && !slices.Contains([]Meaning{Load, Literal}, codes.Meaning(l.Rows[target-1])):
			score++
		}
	}
	return score
}

// size counts the instructions, those that are left out too.
func (l Listing) size(a Addresses) int64 {
	if l.gaps {
		return (l.Rows[len(l.Rows)-1].address-a.Origin)/a.Step + 1
	}
	return int64(len(l.Rows))
}

func (l Listing) target(row Row, a Addresses) (target int64, exists bool) {
	target = (row.A - a.Origin) / a.Step
	return target, row.A >= a.Origin && (row.A-a.Origin)%a.Step == 0 && target < l.size(a)
}

// Whole reports whether l seems to have been printed to its end.
func (l Listing) Whole(codes Codes, a Addresses) bool {
	if len(l.Rows) == 0 {
		return false
	}
	blocks, ends := 0, 0
	codes = codes.WithUsual(l)
	for i, row := range l.Rows {
		switch m := codes.Meaning(row); {
		case m == Jump && i == 0 && (row.A-a.Origin)/a.Step >= l.size(a):
			return false
		case m == Reserve:
			blocks++
		case m == Return, m == "" && i == len(l.Rows)-1:
			ends++
		}
	}
	// Each row that is left out is the jump to a block.
	last := codes.Meaning(l.Rows[len(l.Rows)-1])
	return ends > 0 && (last == Return || last == "") && l.size(a)-int64(len(l.Rows)) <= int64(blocks)
}

// Translate returns l as code for the P-machine, whose sites have the lines of
// the rows. A row that cannot run fails only if the machine comes to it.
func (l Listing) Translate(ctx context.Context, codes Codes, a Addresses) (*pcode.Program, error) {
	var text strings.Builder
	var detours []int
	line, size := 1, l.size(a)
	for i, row := range l.Rows {
		m := codes.Meaning(row)
		if slices.Contains([]Meaning{Load, Store, ReadInto, WriteFrom}, m) || m == Reserve && row.A >= 0 {
			row.A += a.Links
		}
		text.WriteString(strings.Repeat("\n", row.Line-line))
		line = row.Line
		address := int64(i)
		if l.gaps {
			address = (row.address - a.Origin) / a.Step
		}
		if m == WriteFrom {
			fmt.Fprintf(&text, "%d LOD %d %d", address, row.L, row.A)
			detours = append(detours, int(address))
			continue
		}
		fmt.Fprintf(&text, "%d %s", address, l.standard(row, m, a, size))
	}
	style := pcode.Wirth
	program, err := pcode.Parse(ctx, &source.Text{FirstLine: 1, Content: text.String()}, &style)
	if err != nil {
		return nil, err
	}
	// The machine needs two instructions to write a variable, so they stand after the code.
	for _, address := range detours {
		load, site := program.Code[address], program.Sites[address]
		program.Code[address] = pcode.Instruction{Op: pcode.JMP, A: int64(len(program.Code))}
		program.Code = append(program.Code, load, pcode.Instruction{Op: pcode.WRI}, pcode.Instruction{Op: pcode.JMP, A: int64(address + 1)})
		program.Sites = append(program.Sites, site, site, site)
	}
	return program, nil
}

// standard writes row as package pcode reads it.
func (l Listing) standard(row Row, m Meaning, a Addresses, size int64) string {
	fail := func(format string, args ...any) string {
		return "ERR 0 " + types.StringLiteral(fmt.Sprintf(format, args...))
	}
	switch {
	case m == "":
		return fail("it is not known what %s does; --code can say", row.Code())
	case m == Nothing:
		return "POP 0 0"
	case m == Write:
		return "WRI 0 0"
	case !m.IsFunction():
		return fmt.Sprint("OPR 0 ", slices.Index(operations, m))
	case m == ReadInto:
		return fmt.Sprint("RED ", row.L, row.A)
	case !m.jumps():
		return fmt.Sprintf("%s %d %d", m, row.L, row.A)
	}
	target, exists := l.target(row, a)
	if !exists {
		return fail("there is no instruction %d to go to: the last is %d", row.A, a.Origin+(size-1)*a.Step)
	}
	return fmt.Sprintf("%s %d %d", m, row.L, target)
}
