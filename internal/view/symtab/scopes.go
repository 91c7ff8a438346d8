package symtab

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/text/result"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
)

// A declaration is one entry in the table of a block, or of a class.
type declaration struct {
	name, block             string
	kind, typeName, address string
	level                   string
	place                   result.Place
	joins                   bool // it is an overload or a result, and so hides nothing
}

type lister struct {
	entries map[*typed.Routine]int
	all     []declaration
}

func (l *lister) add(block string, symbol *typed.Symbol) {
	l.all = append(l.all, declaration{
		name: symbol.Name, block: source.Shorten(block, longestType), kind: symbol.KindName(), typeName: TypeOf(symbol),
		address: addressOf(symbol, l.entries), level: strconv.Itoa(symbol.Level), place: PlaceOf(symbol),
		joins: symbol.Kind == typed.Result || symbol.Routine != nil && symbol.Routine.Overload,
	})
}

// addMembers lists what a method finds between its locals and the globals.
func (l *lister) addMembers(class *typed.Class) {
	for ; class != typed.TObject && class != nil; class = class.Parent {
		block := "class " + class.Name()
		for _, field := range class.Object().Fields[len(class.Parent.Object().Fields):] {
			l.all = append(l.all, declaration{name: field.Name, block: block, kind: "field", typeName: brief(field.Type, false), address: "+" + strconv.Itoa(field.Offset)})
		}
		for _, method := range class.Methods {
			l.add(block, method)
			_, l.all[len(l.all)-1].name, _ = strings.Cut(method.Name, ".")
		}
	}
}

const mainBlock = "main"

func lineOf(text *source.Text, offset int) int {
	line, _ := text.Line(offset)
	return line
}

// around returns the last routine among symbols whose declaration has the line, or nil.
func around(symbols []*typed.Symbol, line int) *typed.Routine {
	for _, symbol := range slices.Backward(symbols) {
		if r := symbol.Routine; r != nil && r.Body != nil && lineOf(r.Source, r.Decl.Span.Start) <= line && line <= lineOf(r.Source, r.Decl.Span.End-1) {
			return r
		}
	}
	return nil
}

// inSight lists the tables that a compiler has open at the end of line, innermost first.
func (l *lister) inSight(globals []*typed.Symbol, line int) {
	var innermost *typed.Routine
	for r := around(globals, line); r != nil; r = around(r.Symbols, line) {
		innermost = r
	}
	// A conversation counts its own lines, and those of each file that it loads.
	file := ""
	if innermost != nil {
		file = innermost.Source.Name
	} else if len(globals) > 0 {
		file = globals[len(globals)-1].Source.Name
	}
	addBlock := func(block string, symbols []*typed.Symbol) {
		for _, symbol := range symbols {
			if !symbol.IsMethod() && (symbol.Source.Name != file || lineOf(symbol.Source, symbol.Span.Start) <= line) {
				l.add(block, symbol)
			}
		}
	}
	for r := innermost; r != nil; r = r.Parent {
		addBlock(r.Name, r.Symbols)
		l.addMembers(r.Class)
	}
	addBlock(mainBlock, globals)
}

// everywhere lists every block, each after those inside it.
func (l *lister) everywhere(block string, symbols []*typed.Symbol) {
	for _, symbol := range symbols {
		if symbol.Routine != nil {
			l.everywhere(symbol.Name, symbol.Routine.Symbols)
		}
	}
	for _, symbol := range symbols {
		l.add(block, symbol)
	}
}

// hiders gives, for each declaration, the nearer block that hides it, or "".
func hiders(inSight []declaration) []string {
	hiders, nearest := make([]string, len(inSight)), map[string]string{}
	for i, d := range inSight {
		if block, taken := nearest[d.name]; taken && block != d.block {
			hiders[i] = "hidden by " + block
		} else if !d.joins {
			nearest[d.name] = d.block
		}
	}
	return hiders
}

// At gives the stack of tables at a line, innermost first. The globals must have been laid out.
func At(globals []*typed.Symbol, entries map[*typed.Routine]int, line int) *result.Table {
	l := lister{entries: entries}
	l.inSight(globals, line)
	rows := result.NewTable("BLOCK", "NAME", "KIND", "TYPE", "LEVEL", "ADDRESS", "NOTE").AlignRight(4, 5)
	for i, hider := range hiders(l.all) {
		d := l.all[i]
		if i > 0 && l.all[i-1].block == d.block && (l.all[i-1].level == d.level || l.all[i-1].level == "" || d.level == "") {
			d.block = ""
		}
		rows.AddAt(d.place, d.block, d.name, d.kind, d.typeName, d.level, d.address, hider)
	}
	return rows
}

// ByName gives one table, in which each name has its stack of declarations, the
// top first. With a line above 0, it holds only those in the tables at that line.
func ByName(globals []*typed.Symbol, entries map[*typed.Routine]int, line int) *result.Table {
	l, header := lister{entries: entries}, []string{"NAME", "BLOCK", "KIND", "TYPE", "LEVEL", "ADDRESS"}
	if line > 0 {
		l.inSight(globals, line)
		header = append(header, "NOTE")
	} else {
		l.everywhere(mainBlock, globals)
	}
	slices.SortStableFunc(l.all, func(a, b declaration) int {
		return cmp.Or(strings.Compare(typed.Fold(a.name), typed.Fold(b.name)), strings.Compare(a.name, b.name))
	})
	rows := result.NewTable(header...).AlignRight(4, 5)
	for i, hider := range hiders(l.all) {
		d := l.all[i]
		if i > 0 && l.all[i-1].name == d.name {
			d.name = ""
		}
		rows.AddAt(d.place, []string{d.name, d.block, d.kind, d.typeName, d.level, d.address, hider}[:len(header)]...)
	}
	return rows
}
