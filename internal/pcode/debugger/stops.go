package debugger

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"pl0i/internal/pcode"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed"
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
			return site.Block.Routine != nil && isCalled(site.Block.Routine, c.argument())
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

// isCalled reports whether name means routine. A method's own name means it in every class.
func isCalled(routine *typed.Routine, name string) bool {
	_, method, _ := strings.Cut(routine.Name, ".")
	return strings.EqualFold(routine.Name, name) || strings.EqualFold(method, name)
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
