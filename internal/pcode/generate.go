package pcode

import (
	"cmp"
	"slices"

	"pl0i/internal/text/source"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A Unit is what to translate, and how.
type Unit struct {
	// Globals are in order of declaration. A global that the code needs and
	// that is not among them comes last.
	Globals []*typed.Symbol
	// Entry gives the main program's statements. With none it is empty.
	Entry *typed.Entry
	// Earlier holds the entries of a script whose statements come before Entry's.
	Earlier []*typed.Entry
	Style   Style
	// Pascal makes "write" leave the line open, as a "writeln" in Entry does.
	// In a session it is textio.Output.Pascal.
	Pascal bool
	// Layout, if set, holds globals that have their addresses already.
	Layout *Layout
	// Level is that of the frame that Entry runs in. It is above 0 only for the
	// debugger's "print", which may call a nested function.
	Level int
	// Locate makes an expression entry leave the address of its place, and its value, on the stack, for the debugger's "watch".
	Locate bool
	// Others, if set, gives the globals of the session. They are asked for only
	// to find the classes, if the code makes a virtual call.
	Others func() []*typed.Symbol
}

type generator struct {
	*Program
	site   Site // of the next instruction
	loop   *loop
	openIf *typed.If
	// calls holds the calls to routines whose code had not begun.
	calls []pendingCall
	// unsure holds the functions that may end with no result, and so keep a flag.
	unsure map[*typed.Routine]bool
	// constants holds the last string of each name, so that all its uses share one operand.
	constants map[string]*Operand
	earlier   []*typed.Entry // of a script
	level     int            // of the main program
	locate    bool
	// frameSize is that of the routine being translated, with its temporaries so far.
	frameSize         int
	posts, dispatches bool // the code has a PST; a virtual call
}

type pendingCall struct {
	address int
	callee  *typed.Symbol
}

// Generate translates a unit that was checked with no errors.
func Generate(unit Unit) *Program {
	entry := unit.Entry
	if entry == nil {
		entry = &typed.Entry{Source: &source.Text{}, Body: &typed.Block{}}
	}
	g := generator{unsure: map[*typed.Routine]bool{}, constants: map[string]*Operand{}, earlier: unit.Earlier, level: unit.Level, locate: unit.Locate, openIf: entry.OpenIf()}
	g.Program = &Program{
		Style:  unit.Style,
		OpenIf: -1,
		Main:   &Block{Source: entry.Source, Span: entry.Span},
		Blocks: map[*typed.Routine]*Block{},
		Layout: unit.Layout,
		Pascal: unit.Pascal || entry.Writeln,
	}
	if g.Layout == nil {
		g.Layout = NewLayout()
	}
	for _, symbol := range unit.Globals {
		if symbol.Kind.Stored() {
			g.Layout.Address(symbol)
		}
		g.noteClass(symbol.Class)
	}
	g.block(g.Main, unit.Globals, entry.Body)
	g.finishCalls()
	if g.dispatches || unit.Layout == nil { // a script's many entries need not each have them
		g.makeVMTs(unit.Others)
	}
	g.Code[g.Main.Entry].A = int64(g.Layout.Size)
	return g.Program
}

// finishCalls gives the waiting calls their addresses. A routine that is added for one may add more.
func (g *generator) finishCalls() {
	for i := 0; i < len(g.calls); i++ {
		call := g.calls[i]
		entry := g.entryOf(call.callee) // which may move the code
		g.Code[call.address].A = int64(entry)
	}
	g.calls = nil
}

// entryOf returns where a call of callee goes, and translates it if that is still to do.
func (g *generator) entryOf(callee *typed.Symbol) int {
	routine := callee.Routine
	if routine.Body == nil {
		g.site = Site{Block: &Block{Source: routine.Source, Span: routine.Decl.Header}, Span: routine.Decl.Header, Statement: routine.Decl.Header}
		return g.failWithoutBody(callee, routine.Decl.Header)
	}
	if g.Blocks[routine] == nil {
		g.routine(routine)
	}
	return g.Blocks[routine].Entry
}

func (g *generator) routine(routine *typed.Routine) {
	block := &Block{Routine: routine, Source: routine.Source, Span: routine.Decl.Span}
	g.Blocks[routine] = block
	if result := routine.Result; result != nil && result.Used {
		g.unsure[routine] = !alwaysGivesResult(routine)
	}
	g.block(block, routine.Symbols, routine.Body)
}

func (g *generator) block(block *Block, symbols []*typed.Symbol, body *typed.Block) {
	start := block.Span.Start
	header := Site{Block: block, Span: source.Span{Start: start, End: start}}
	header.Statement = header.Span
	g.site = header
	// Until its statements begin, a routine is called by way of this jump.
	block.Start = g.emit(JMP, 0, 0)
	block.Entry = block.Start
	for _, nested := range routinesOf(symbols) {
		g.routine(nested)
	}
	g.site = header
	g.land(block.Start)
	block.Entry = g.emit(INT, 0, 0)
	if routine := block.Routine; routine != nil {
		g.Code[block.Entry].A, g.frameSize = int64(routine.FrameSize), routine.FrameSize
		if g.unsure[routine] {
			g.emit(LIT, 0, 0) // the flag lies just above the frame
			g.frameSize++
		}
	} else {
		g.earlierEntries(g.earlier)
	}
	g.statement(body)
	end := source.Span{Start: max(start, block.Span.End-1), End: block.Span.End}
	g.begin(end)
	if block.Routine != nil {
		end = block.Routine.Decl.Name.Span
	}
	g.leave(end)
	block.End = len(g.Code)
}

// routinesOf returns the routines that have bodies. Those of one text come in
// the order of their bodies, which "forward" makes differ from that of their names.
func routinesOf(symbols []*typed.Symbol) []*typed.Routine {
	var routines []*typed.Routine
	rank := map[*source.Text]int{}
	for _, symbol := range symbols {
		if r := symbol.Routine; r != nil && r.Body != nil {
			routines = append(routines, r)
			rank[r.Source] = cmp.Or(rank[r.Source], len(routines))
		}
	}
	slices.SortFunc(routines, func(a, b *typed.Routine) int {
		return cmp.Or(rank[a.Source]-rank[b.Source], a.Decl.Span.Start-b.Decl.Span.Start)
	})
	return routines
}

// begin says that the next instruction is the first of the statement at span.
func (g *generator) begin(span source.Span) {
	g.site.Span, g.site.Statement, g.site.Begins = span, span, true
}

// emit adds an instruction and returns its address.
func (g *generator) emit(op Op, l, a int64) int {
	return g.emitAt(g.site.Span, Instruction{Op: op, L: l, A: a})
}

// emitAt adds an instruction whose failure is blamed on span.
func (g *generator) emitAt(span source.Span, in Instruction) int {
	site := g.site
	site.Span, g.site.Begins = span, false
	g.Code, g.Sites = append(g.Code, in), append(g.Sites, site)
	return len(g.Code) - 1
}

// land makes jumps that were emitted earlier go to the next instruction.
func (g *generator) land(jumps ...int) {
	for _, jump := range jumps {
		g.Code[jump].A = int64(len(g.Code))
	}
}

// typeOperand names any type but integer, which is understood.
func typeOperand(t *types.Type) *Operand {
	if t.Base() == types.Integer {
		return nil
	}
	return &Operand{Type: t.Base()}
}

// distance returns how many static links lead to the block at level.
func (g *generator) distance(level int) int64 {
	if routine := g.site.Block.Routine; routine != nil {
		return int64(routine.Level - level)
	}
	return int64(g.level - level)
}

func typeOf(x typed.Expr) *types.Type { return x.About().Type }
func spanOf(x typed.Expr) source.Span { return x.About().Span }
func sizeOf(x typed.Expr) int64       { return int64(typeOf(x).Size) }

// earlierEntries emits the statements of a script's entries before its last.
// Each has a text of its own, and a "return" in one ends only that one.
func (g *generator) earlierEntries(entries []*typed.Entry) {
	last := g.site
	for i, entry := range entries {
		start := len(g.Code)
		g.site = Site{Block: &Block{Source: entry.Source, Span: entry.Span}, Span: entry.Span, Statement: entry.Span}
		if i == 0 {
			g.Sites[g.Main.Entry] = g.site // or the listing would open with the last entry's text
		}
		g.statement(entry.Body)
		for address, in := range g.Code[start:] {
			if in.Op == RET || in.Op == OPR && in.A == Return {
				g.Code[start+address] = Instruction{Op: JMP, A: int64(len(g.Code))}
			}
		}
		if g.posts {
			g.emitAt(source.Span{Start: entry.Span.Start, End: entry.Span.Start}, Instruction{Op: EVT, A: EndEntry})
		}
	}
	g.site = last
}
