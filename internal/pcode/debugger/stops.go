package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/text/spell"
	"pl0i/internal/typed"
	"pl0i/internal/typed/types"
)

// A breakpoint is the first statement of a line or a procedure. It has one
// address in each block and each stage that holds that.
type breakpoint struct {
	written string // as the user named it
	line    int
	place   string
	sites   []*pcode.Site
}

func (d *Debugger) atBreakpoint() bool {
	here := &d.machine.Program.Sites[d.machine.P]
	for i := range d.breakpoints {
		if slices.Contains(d.breakpoints[i].sites, here) {
			return true
		}
	}
	return false
}

// statements yields every site where the debugger can stop.
func (d *Debugger) statements(yield func(*pcode.Site) bool) {
	for _, stage := range d.Stages {
		for address := range stage.Program.Sites {
			if isStop(stage.Program, address) && !yield(&stage.Program.Sites[address]) {
				return
			}
		}
	}
}

func lineOf(site *pcode.Site) int {
	line, _ := site.Block.Source.Line(site.Statement.Start)
	return line
}

func setBreakpoint(c *call) error {
	if c.argument() == "" {
		return c.listStops()
	}
	var sites []*pcode.Site
	problem := "the program has no procedure " + source.Quote(c.argument())
	if line, err := strconv.Atoi(c.argument()); err == nil {
		sites = c.sitesFromLine(line)
		problem = fmt.Sprintf("there is no statement to stop at from line %d on", line)
	} else {
		sites = c.firstSites(func(site *pcode.Site) bool {
			return site.Block.Routine != nil && strings.EqualFold(site.Block.Routine.Name, c.argument())
		})
	}
	if len(sites) == 0 {
		return c.usageError(problem)
	}
	place := diag.Place(sites[0].Block.Source, source.Span{Start: sites[0].Statement.Start})
	if !slices.ContainsFunc(c.breakpoints, func(b breakpoint) bool { return b.written == c.argument() }) {
		c.breakpoints = append(c.breakpoints, breakpoint{c.argument(), lineOf(sites[0]), place, sites})
	}
	return c.remark("will stop at " + place)
}

// firstSites returns the first statement that matches in each block.
func (d *Debugger) firstSites(matches func(*pcode.Site) bool) (sites []*pcode.Site) {
	seen := map[*pcode.Block]bool{}
	for site := range d.statements {
		if !seen[site.Block] && matches(site) {
			seen[site.Block] = true
			sites = append(sites, site)
		}
	}
	return sites
}

// sitesFromLine returns where a line begins to run. One with no statement stands for the next that has one.
func (d *Debugger) sitesFromLine(wanted int) (sites []*pcode.Site) {
	nearest := 0
	for site := range d.statements {
		if line := lineOf(site); wanted > 0 && line >= wanted && (nearest == 0 || line < nearest) {
			nearest = line
		}
	}
	first := map[*pcode.Block]int{}
	for _, site := range d.firstSites(func(site *pcode.Site) bool { return lineOf(site) == nearest }) {
		first[site.Block] = site.Statement.Start
	}
	for site := range d.statements { // a "for" has a second site, for its later rounds
		if statement, ok := first[site.Block]; ok && statement == site.Statement.Start {
			sites = append(sites, site)
		}
	}
	return sites
}

func (c *call) listStops() error {
	var lines []string
	for _, b := range c.breakpoints {
		lines = append(lines, source.Escape("break "+b.written+", at "+b.place))
	}
	for _, w := range c.watches {
		lines = append(lines, source.Escape("watch "+w.String()))
	}
	if len(lines) == 0 {
		return c.remark("there are no breakpoints or watches")
	}
	return c.println(strings.Join(lines, "\n"))
}

func deleteStops(c *call) error {
	all, w := c.argument() == "", c.parseWatch(c.argument())
	before := len(c.breakpoints) + len(c.watches)
	c.breakpoints = slices.DeleteFunc(c.breakpoints, func(b breakpoint) bool {
		return all || strings.EqualFold(b.written, c.argument()) || strconv.Itoa(b.line) == c.argument()
	})
	c.watches = slices.DeleteFunc(c.watches, func(old watch) bool { return all || strings.EqualFold(old.String(), w.String()) })
	deleted := before - len(c.breakpoints) - len(c.watches)
	if deleted == 0 && !all {
		return c.errorAt(c.rest, "there is no such breakpoint or watch").WithHint(`"break" lists them`).Err()
	}
	return c.remark("deleted " + source.Count(deleted, "stop", "stops"))
}

// A watch is a variable's name, with a path if only a part of it is meant. In a
// listing it is a cell.
type watch struct{ name, path string }

func (w watch) String() string { return w.name + w.path }

// parseWatch puts text in the form that a change is shown in.
func (d *Debugger) parseWatch(text string) watch {
	text = strings.NewReplacer("][", ", ", ",", ", ").Replace(strings.Join(strings.Fields(text), ""))
	if _, err := strconv.Atoi(text); err == nil && d.isListing() {
		text = stackName + "[" + text + "]"
	}
	end := strings.IndexAny(text+".", "[.")
	return watch{text[:end], text[end:]}
}

// covers reports whether w includes the scalar at path in the variable name.
func (w watch) covers(name, path string) bool {
	prefix := strings.TrimSuffix(w.path, "]")
	if w.name != name || len(path) < len(prefix) || !strings.EqualFold(path[:len(prefix)], prefix) {
		return false
	}
	return len(path) == len(prefix) || strings.IndexByte("[],.", path[len(prefix)]) >= 0
}

// variables yields the variables of every block, as a watch may be set before its block runs.
func (d *Debugger) variables(yield func(*typed.Symbol) bool) {
	for _, stage := range d.Stages {
		blocks := [][]*typed.Symbol{stage.Declared}
		for routine := range stage.Program.Blocks {
			blocks = append(blocks, routine.Symbols)
		}
		for _, symbol := range slices.Concat(blocks...) {
			if symbol.Kind.Stored() && !yield(symbol) {
				return
			}
		}
	}
}

func setWatch(c *call) error {
	w := c.parseWatch(c.argument())
	if w.name == "" {
		return c.usageError("the name of a variable is missing")
	}
	candidates := slices.Collect(c.variables)
	if c.isListing() {
		candidates = []*typed.Symbol{stackVariable(types.MaxSize)}
	}
	found := named(candidates, w.name)
	switch {
	case len(found) == 0 && c.isListing():
		return c.errorAt(c.rest, "a listing has no names").WithHint(`watch a cell of the stack, as in "watch s[3]"`).Err()
	case len(found) == 0:
		return c.errorAt(c.rest, "the program has no variable %s", source.Quote(w.name)).WithHint(suggest(candidates, w.name)).Err()
	case !slices.ContainsFunc(found, func(s *typed.Symbol) bool { return hasPart(s.Type, w.path) }):
		return c.errorAt(c.rest, "%s has no part %s", source.Quote(w.name), source.Quote(w.path)).
			WithHint(`write an index as a number, as in "a[2]"`).Err()
	}
	w.name = found[0].Name
	if !slices.Contains(c.watches, w) {
		c.watches = append(c.watches, w)
	}
	return c.remark("will stop when " + w.String() + " changes")
}

// named returns the symbols that are spelt name or, if none is, differ from it only in case.
func named(symbols []*typed.Symbol, name string) []*typed.Symbol {
	var exact, folded []*typed.Symbol
	for _, symbol := range symbols {
		if symbol.Name == name {
			exact = append(exact, symbol)
		} else if strings.EqualFold(symbol.Name, name) {
			folded = append(folded, symbol)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return folded
}

func suggest(symbols []*typed.Symbol, name string) string {
	names := make([]string, len(symbols))
	for i, symbol := range symbols {
		names[i] = symbol.Name
	}
	slices.Sort(names)
	return spell.Hint(spell.Nearest(name, slices.Values(names)))
}

// hasPart reports whether path, such as "[2, 3].x", names a part of a t.
func hasPart(t *types.Type, path string) bool {
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return strings.ContainsRune("[], .", r) }) {
		index, err := strconv.ParseInt(step, 10, 64)
		field := slices.IndexFunc(t.Fields, func(f types.Field) bool { return strings.EqualFold(f.Name, step) })
		switch {
		case t.Kind == types.ArrayKind && err == nil && t.Low <= index && index <= t.High:
			t = t.Elem
		case field >= 0:
			t = t.Fields[field].Type
		default:
			return false
		}
	}
	return strings.Count(path, "[") == strings.Count(path, "]")
}
