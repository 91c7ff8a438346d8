package verify

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"pl0i/internal/text/source"
	"pl0i/internal/verify/command"
)

var (
	complaintPattern = pattern(`(?i)erro|erreur|fehler|\berr\b|expected|invalid|undeclared|undefined|illegal|unknown|missing|\*\*\*\* *\^|错误|chyba|ошибк|błąd`)
	successPattern   = pattern(`(?i)\b(no|0|zero|without|free of)\b\W+(\w+ )?(erro|fehler|错误)|errors?( \w+)?\W+(0|none)\b|error.free|keine fehler|sem erro|sin error|没有错误|无错误`)
	// The compiler's own machine may fail on a listing that pl0i is to judge.
	machinePattern = pattern(`(?i)run.?time|stack|overflow|segm|machine|\bvm\b|execut|interpret`)
	numberPattern  = pattern(`\d+`)
)

// pattern compiles on first use, so that a start of pl0i pays nothing for it.
func pattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}

// A region is a part of what a run printed.
type region int

const (
	upToListing region = iota // standard output, to the listing's last line
	afterListing
	errorStream
	regions
)

// A reply is what a compiler did with one program.
type reply struct {
	*command.Outcome
	program string
	texts   [regions]string
	// gave says that there is a whole listing or, with Runs, a value.
	gave bool
}

func wordsIn(text string) map[string]bool {
	words := map[string]bool{}
	for _, word := range strings.FieldsFunc(strings.ToLower(text), func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '^' }) {
		if word == "^" || len(word) > 1 && !strings.ContainsFunc(word, unicode.IsDigit) {
			words[word] = true
		}
	}
	return words
}

// complaints returns the lines of text that read as an error, with their numbers taken out.
func complaints(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if mayComplain(line) && complaintPattern().MatchString(line) && !successPattern().MatchString(line) {
			lines = append(lines, strings.Join(strings.Fields(numberPattern().ReplaceAllString(line, "#")), " "))
		}
	}
	return lines
}

// mayComplain spares the pattern the many lines of a listing or a trace, which have no long word.
func mayComplain(line string) bool {
	run := 0
	for _, c := range []byte(line) {
		if run++; c <= '9' && c != '*' {
			run = 0
		}
		if run > len("LOD") {
			return true
		}
	}
	return strings.Contains(strings.ToLower(line), "err")
}

// A refusal is how a compiler says no. It is learnt from the difference
// between what it prints for right programs and for plainly wrong ones.
type refusal struct {
	pattern *regexp.Regexp // the user's, which settles it

	// What right programs have got.
	statuses map[int]bool
	words    map[string]bool
	lines    map[string]bool // that read as errors, and are none

	// What plainly wrong programs got.
	known    bool
	status   int // if no right program got it
	byStatus bool
	gives    bool     // a listing or values all the same
	marks    []string // words in each refusal
	where    region   // the first that holds a message
	byWords  bool
	example  string
}

func newRefusal(given *regexp.Regexp) *refusal {
	return &refusal{pattern: given, statuses: map[int]bool{}, words: map[string]bool{}, lines: map[string]bool{}}
}

// accepted notes the reply to a right program that the compiler took.
func (f *refusal) accepted(r reply) {
	f.statuses[r.Status] = true
	for _, text := range r.texts {
		text = text[:min(len(text), 1<<16)] // a trace only repeats its words
		maps.Copy(f.words, wordsIn(text))
		for _, line := range complaints(text) {
			f.lines[line] = true
		}
	}
}

// news returns the words of text that neither the program nor a reply to a right one has.
func (f *refusal) news(text, program string) []string {
	own := wordsIn(program)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(wordsIn(text[:min(len(text), 1<<16)]))), func(word string) bool { return f.words[word] || own[word] })
}

// learn takes the replies to plainly wrong programs. A faulty compiler may have accepted some.
func (f *refusal) learn(replies []reply) {
	for _, r := range replies {
		news := f.news(r.Out+"\n"+r.Err, r.program)
		newStatus, complains := r.End == command.Exited && !f.statuses[r.Status], f.complains(r, upToListing, regions)
		if r.End != command.Exited || !newStatus && r.gave && len(news) == 0 && !complains {
			continue
		}
		if !f.known {
			f.known, f.marks, f.where, f.byStatus, f.status = true, news, regions, true, r.Status
		}
		f.byStatus = f.byStatus && newStatus && r.Status != 0
		if f.marks = slices.DeleteFunc(f.marks, func(word string) bool { return !slices.Contains(news, word) }); r.gave {
			f.gives = true
		}
		for where, text := range r.texts {
			for line := range strings.Lines(text) {
				single := reply{program: r.program, texts: [regions]string{line}}
				if f.complains(single, upToListing, afterListing) || len(f.news(line, r.program)) > 0 {
					f.byWords = true
					if f.example == "" || len(complaints(f.example)) == 0 && len(complaints(line)) > 0 {
						f.example = strings.TrimSpace(line)
					}
					if r.gave {
						f.where = min(f.where, region(where))
					}
				}
			}
		}
	}
}

// complains reports whether the regions of r from first up to end hold an error that is not one of a running machine.
func (f *refusal) complains(r reply, first, end region) bool {
	for _, text := range r.texts[first:end] {
		if !complaintPattern().MatchString(r.program) && slices.ContainsFunc(complaints(text), func(line string) bool { return !f.lines[line] && !machinePattern().MatchString(line) }) {
			return true
		}
		for line := range strings.Lines(text) {
			if len(f.marks) > 0 && (mayComplain(line) || strings.Contains(line, "^")) && !machinePattern().MatchString(line) && f.marked(line, r.program) {
				return true
			}
		}
	}
	return false
}

func (f *refusal) marked(line, program string) bool {
	words := wordsIn(line)
	return slices.ContainsFunc(f.marks, func(mark string) bool { return words[mark] && !f.words[mark] && !wordsIn(program)[mark] })
}

func (f *refusal) matches(r reply) bool {
	return f.pattern.MatchString(r.Out) || f.pattern.MatchString(r.Err)
}

// sure reports whether r is certainly a refusal. It judges right programs, and so errs towards no.
func (f *refusal) sure(r reply) bool {
	switch {
	case f.pattern != nil:
		return f.matches(r)
	case !r.gave:
		return r.End == command.Exited && (!f.statuses[r.Status] || f.complains(r, upToListing, regions))
	case !f.gives || f.byStatus && f.statuses[r.Status]:
		return false
	case f.where < regions:
		return f.complains(r, f.where, f.where+1)
	}
	return f.byStatus && r.End == command.Exited && r.Status == f.status
}

// likely reports whether r may be a refusal. It judges wrong programs, and so errs towards yes.
func (f *refusal) likely(r reply) bool {
	switch {
	case f.pattern != nil && f.matches(r):
		return true
	case r.End != command.Exited && r.gave: // it may have run what it refused
		return f.pattern == nil && f.complains(r, upToListing, regions)
	case r.End != command.Exited:
		return false
	case !r.gave || !f.statuses[r.Status]:
		return true
	}
	return f.pattern == nil && (f.complains(r, upToListing, regions) || f.gives && !f.byStatus && len(f.news(r.Out+"\n"+r.Err, r.program)) > 0)
}

// describe words what has been learnt. Product is what a right program gets.
func (f *refusal) describe(product string) string {
	var signs []string
	switch {
	case f.pattern != nil:
		return "what matches " + f.pattern.String()
	case !f.known:
		return "not found: it seems to take wrong programs too"
	case f.byStatus:
		signs = append(signs, fmt.Sprint("exit status ", f.status))
	}
	if f.byWords {
		signs = append(signs, `a message such as "`+source.Shorten(f.example, 40)+`"`)
	}
	if f.gives {
		return strings.Join(signs, ", ") + ", and " + product + " all the same"
	}
	return strings.Join(append(signs, "no "+strings.TrimPrefix(product, "a ")), ", ")
}
