// Package listing takes all that a compiler printed and gives the p-code in
// it. Courses number their instructions in many ways, so it first finds rows
// that mean nothing yet, and a table of Codes then turns them into the
// standard listing that package pcode reads.
package listing

import (
	"slices"
	"strings"
)

// A Form is how a listing writes the functions of its instructions.
type Form string

// The forms.
const (
	AnyForm Form = ""
	Names   Form = "names"
	Numbers Form = "numbers"
)

// A Listing is the rows of one program.
type Listing struct {
	Rows []Row
	Form Form
	// Others are the less likely readings of the same output: other copies, or tables.
	Others []Listing
	// gaps says that the rows' addresses count. Wirth's compiler leaves some rows out.
	gaps bool
}

// Find picks the listing out of output. It passes over all else, such as
// banners, echoed source, tables, a trace, and a second copy. Codes help it to
// tell a listing of numbers from other tables.
func Find(output string, form Form, codes Codes) Listing {
	var named, numeric []Row
	line := 0
	var blank []bool
	for text := range strings.Lines(output) {
		line++
		blank = append(blank, strings.TrimSpace(text) == "")
		if len(text) < len("RET") {
			continue
		}
		row, ok := rowOf(text)
		switch row.Line = line; {
		case !ok:
		case row.numeric():
			numeric = append(numeric, row)
		default:
			named = append(named, row)
		}
	}
	if l := likeliest(findNamed(named), Names, codes); form != Numbers && len(l.Rows) > 0 {
		return l
	}
	if form == Names {
		return Listing{}
	}
	return likeliest(findNumeric(numeric, blank), Numbers, codes)
}

// likeliest takes the run with the highest score and, of equals, the last: a first copy may have unpatched jumps.
func likeliest(runs [][]Row, form Form, codes Codes) Listing {
	const mostReadings = 4
	runs = slices.DeleteFunc(runs, func(run []Row) bool { return len(run) < 2 })
	scores := map[*Row]int{}
	for _, run := range runs {
		scores[&run[0]] = score(run, codes)
	}
	slices.Reverse(runs)
	slices.SortStableFunc(runs, func(a, b []Row) int { return scores[&b[0]] - scores[&a[0]] })
	var all []Listing
	for _, run := range runs[:min(len(runs), mostReadings)] {
		all = append(all, Listing{Rows: run, Form: form, gaps: hasGaps(run)})
	}
	if len(all) == 0 {
		return Listing{}
	}
	all[0].Others = all[1:]
	return all[0]
}

// score grows with the rows that read as instructions, unless they are the trace of a run.
func score(run []Row, codes Codes) (total int) {
	for i, row := range run {
		switch m := codes.Meaning(row); {
		case m == JumpIfNot && 0 < row.A && row.A < int64(i), m == Reserve && row.A >= 3 && i > 0 && codes.Meaning(run[i-1]) == Call:
			return min(total, 3)
		case m != "" || !row.numeric():
			total += 3
		case row.L >= 0 && row.L <= 3 && len(row.Function) <= 2 && (len(codes) == 0 && row.L == 0 || len(run) > 4):
			total++
		default:
			total -= 2
		}
	}
	return total
}

// follows reports whether b has the address after a's. Some machines give an instruction three.
func follows(a, b Row) bool {
	return a.address != unnumbered && (b.address == a.address+1 || b.address == a.address+3 && a.address%3 != 2)
}

// areNumbered reports whether the numbers before rows are addresses, and not those of their functions.
func areNumbered(rows []Row) bool {
	sure, inOrder := 0, 0
	for i, row := range rows[min(1, len(rows)):] {
		if row.doubtful || row.address == unnumbered {
			continue
		}
		if sure++; follows(rows[i], row) {
			inOrder++
		}
	}
	return inOrder > 1 && 2*inOrder > sure
}

func hasGaps(rows []Row) bool {
	if rows[0].address == unnumbered || rows[1].address == rows[0].address+3 && functionNamed(rows[0].Function) != Reserve {
		return false
	}
	omitsFirst := rows[0].address > 0 && functionNamed(rows[0].Function) == Reserve
	return omitsFirst || rows[len(rows)-1].address-rows[0].address >= int64(len(rows))
}

// split cuts rows wherever one does not go on from the one before.
func split(rows []Row, goesOn func(before, row Row) bool) (runs [][]Row) {
	for i, row := range rows {
		if i == 0 || !goesOn(rows[i-1], row) {
			runs = append(runs, nil)
		}
		runs[len(runs)-1] = append(runs[len(runs)-1], row)
	}
	return runs
}

func ascends(before, row Row) bool { return row.address > before.address }

func findNamed(all []Row) [][]Row {
	numbered := areNumbered(all)
	var rows []Row
	for _, row := range all {
		last := len(rows) - 1
		switch {
		case numbered && row.address == unnumbered:
		case !row.doubtful, last >= 0 && numbered && follows(rows[last], row), last >= 0 && !numbered && row.Line == rows[last].Line+1,
			last < 0 && row.Function == "INT" && numbered && row.address <= 1:
			if !numbered {
				row.address = unnumbered
			}
			rows = append(rows, row)
		}
	}
	if numbered {
		return split(rows, ascends)
	}
	// Source lines may stand between the rows, so all are taken, unless some of them are a second copy.
	half := len(rows) / 2
	if half > 2 && slices.EqualFunc(rows[:half], rows[half:], func(a, b Row) bool { return a.Function == b.Function }) {
		return [][]Row{rows[:half], rows[half:]}
	}
	runs := split(rows, func(before, row Row) bool { return row.Line == before.Line+1 })
	for _, run := range runs {
		if len(run) > half && functionNamed(run[0].Function) == Jump && functionNamed(rows[0].Function) != Jump {
			return [][]Row{run}
		}
	}
	if len(runs) < 2 {
		return runs
	}
	return append(runs, rows)
}

func findNumeric(all []Row, blank []bool) [][]Row {
	var numbered, bare []Row
	for _, row := range all {
		if row.address == unnumbered {
			bare = append(bare, row)
		} else {
			numbered = append(numbered, row)
		}
	}
	runs := slices.DeleteFunc(split(numbered, ascends), func(run []Row) bool { return !areNumbered(run) })
	runs = append(runs, split(bare, func(before, row Row) bool { return !slices.Contains(blank[before.Line:row.Line-1], false) })...)
	return append(runs, split(bare, func(before, row Row) bool { return row.Line == before.Line+1 })...)
}
