package verify

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

var (
	valuePattern = pattern(`-?\d+(?:\.0+\b)?`)
	namePattern  = pattern(`\b[xyXY]\b`)
	labelPattern = pattern(`\w+`)
)

// Surroundings are the text round the values that an interpreter prints.
type surroundings struct {
	pattern *regexp.Regexp // the user's, which settles it

	leads       map[string]bool // what stands before a line's first value
	fillers     map[string]bool // what stands after a value
	named       bool            // a lead holds the variable's name
	prompt      string          // for input; it stands before the next value
	first, last string          // the lines round all the values, if they are needed
}

// cut returns the numbers of line, and the texts before, between and after them.
func cut(line string) (numbers, texts []string) {
	for _, number := range valuePattern().FindAllString(line, -1) {
		whole, _, _ := strings.Cut(number, ".")
		numbers = append(numbers, whole)
	}
	for _, text := range valuePattern().Split(line, -1) {
		texts = append(texts, strings.TrimSpace(text))
	}
	return numbers, texts
}

// values picks out of output those that the program printed.
func (s *surroundings) values(output string) (values []string) {
	if s.pattern != nil {
		for _, match := range s.pattern.FindAllStringSubmatch(output, -1) {
			numbers, _ := cut(match[min(1, len(match)-1)])
			values = append(values, numbers...)
		}
		return values
	}
	if s.first != "" {
		_, output, _ = strings.Cut(output, s.first)
	}
	if s.last != "" {
		output, _, _ = strings.Cut(output, s.last)
	}
	for line := range strings.Lines(output) {
		if s.prompt != "" {
			line = strings.ReplaceAll(line, s.prompt, " ")
		}
		if numbers, texts := cut(s.unnamed(line)); len(numbers) > 0 && s.leads[texts[0]] && !slices.ContainsFunc(texts[1:], s.isForeign) {
			values = append(values, numbers...)
		}
	}
	return values
}

func (s *surroundings) isForeign(text string) bool { return text != "" && !s.fillers[text] }

// unnamed puts x for the variable's name in a line such as "total = 5".
func (s *surroundings) unnamed(line string) string {
	if !s.named {
		return line
	}
	names := labelPattern().FindAllStringIndex(line, -1)
	if len(names) < 2 {
		return line
	}
	name := names[len(names)-2]
	return line[:name[0]] + "x" + line[name[1]:]
}

// learnSurroundings returns those by which output holds just the values want, or nil.
func learnSurroundings(output string, want []string) *surroundings {
	lines := strings.Split(output, "\n")
	var holding []int // lines that start with one of the values
	for i, line := range lines[:min(len(lines), 2000)] {
		if numbers, _ := cut(line); len(numbers) > 0 && slices.Contains(want, numbers[0]) {
			holding = append(holding, i)
		}
	}
	// An echo of the program, a listing or a trace holds them too. So it tries each kind of line, and then each row of lines.
	var tries [][]int
	for _, i := range holding {
		tries = append(tries, slices.DeleteFunc(slices.Clone(holding), func(j int) bool { return leadOf(lines[j]) != leadOf(lines[i]) }))
	}
	for i := range holding {
		tries = append(tries, holding[i:min(i+len(want), len(holding))])
	}
	for _, try := range tries {
		s := fitted(lines, try, want)
		for _, bounds := range [][2]string{{"", s.last}, {s.first, s.last}, {s.first, lineAfter(lines, try[len(try)-1])}} {
			if s.first, s.last = bounds[0], bounds[1]; slices.Equal(s.values(output), want) {
				return s
			}
		}
	}
	return nil
}

func leadOf(line string) string {
	_, texts := cut(namePattern().ReplaceAllString(line, "x"))
	return texts[0]
}

// fitted returns the surroundings that the chosen lines show.
func fitted(lines []string, chosen []int, want []string) *surroundings {
	s, count := &surroundings{leads: map[string]bool{}, fillers: map[string]bool{}}, 0
	for _, i := range chosen {
		s.named = s.named || namePattern().MatchString(lines[i])
		numbers, texts := cut(s.unnamed(lines[i]))
		if len(numbers) == 0 {
			continue
		}
		s.leads[texts[0]] = true
		for _, text := range texts[1:] {
			// What is printed after the last value may share its line, and hold numbers.
			if count++; count == len(want) && text != "" && !s.fillers[text] && len(numbers) > 1 {
				s.last = text
				break
			}
			s.fillers[text] = true
		}
	}
	for _, line := range slices.Backward(lines[:chosen[0]]) {
		if line = strings.TrimSpace(line); line != "" && !numberPattern().MatchString(strings.ReplaceAll(strings.ToLower(line), "pl0", "")) {
			s.first = line
			break
		}
	}
	return s
}

// lineAfter returns the start of the next line that has a word, up to any number.
func lineAfter(lines []string, i int) string {
	for _, line := range lines[i+1:] {
		if _, texts := cut(line); texts[0] != "" {
			return texts[0]
		}
	}
	return ""
}

// learnPrompt takes the output of a program that reads twice, and then prints value.
func (s *surroundings) learnPrompt(output, value string) {
	for line := range strings.Lines(output) {
		numbers, texts := cut(line)
		if len(numbers) == 0 || numbers[0] != value || s.leads[texts[0]] {
			continue
		}
		for _, lead := range slices.Sorted(maps.Keys(s.leads)) {
			prompts, leads := strings.CutSuffix(texts[0], lead)
			if prompts = strings.TrimSpace(prompts); leads && prompts != "" {
				// Both prompts stand in the line, unless each starts its own.
				if half := strings.TrimSpace(prompts[:len(prompts)/2]); half != "" && strings.TrimSpace(prompts[len(prompts)/2:]) == half {
					prompts = half
				}
				s.prompt = prompts
				return
			}
		}
	}
}

func (s *surroundings) String() string {
	if s.pattern != nil {
		return "what matches " + s.pattern.String()
	}
	var forms []string
	for _, lead := range slices.Sorted(maps.Keys(s.leads)) {
		forms = append(forms, `"`+strings.TrimSpace(lead+" 41")+`"`)
	}
	return "as in " + strings.Join(forms, " or ")
}
