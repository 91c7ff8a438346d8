package meta

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
	"pl0i/internal/typed/builtin"
	"pl0i/internal/typed/types"
	"pl0i/lexer"
)

// Complete returns the words that could stand at the end of text, from start
// on. Open is the lines before it of an unfinished entry.
func (s *Shell) Complete(open, text string) (start int, candidates []string) {
	lineStart := strings.LastIndexByte(text, '\n') + 1
	line := strings.TrimLeft(text[lineStart:], " \t")
	var word string
	if strings.HasPrefix(line, ":") && !strings.HasPrefix(line, ":=") {
		word, candidates = s.completeCommand(line)
	} else {
		word, candidates = s.completeSource(open + text)
	}
	return len(text) - len(word), startingWith(word, candidates)
}

// startingWith minds the letter case, unless that would leave nothing.
func startingWith(word string, candidates []string) []string {
	var exact, folded []string
	slices.Sort(candidates)
	for _, candidate := range slices.Compact(candidates) {
		if strings.HasPrefix(candidate, word) {
			exact = append(exact, candidate)
		} else if strings.HasPrefix(typed.Fold(candidate), typed.Fold(word)) {
			folded = append(folded, candidate)
		}
	}
	if len(exact) > 0 {
		return exact
	}
	return folded
}

func (s *Shell) completeCommand(line string) (word string, candidates []string) {
	name, arguments, named := strings.Cut(line, " ")
	if !named {
		return line, slices.Collect(commandNames)
	}
	c, _ := findCommand(name[1:])
	word = arguments[strings.LastIndexByte(arguments, ' ')+1:]
	for _, option := range c.options {
		isFlag, comesFirst := strings.HasPrefix(option, "-"), strings.TrimSpace(arguments) == word
		if isFlag && strings.HasPrefix(word, "-") || !isFlag && comesFirst {
			candidates = append(candidates, option)
		}
	}
	switch {
	case strings.HasPrefix(word, "--"):
	case c.takes == aTopic && strings.HasPrefix(word, ":"):
		candidates = slices.Collect(commandNames)
	case c.takes == aTopic:
		candidates = slices.Collect(topicNames)
	case c.takes == aWord && strings.HasPrefix(arguments, "fit "):
		candidates = heap.FitNames()
	case c.takes == aName:
		candidates = append(candidates, s.globalNames()...)
	case c.takes == aFile:
		word, files := completePath(withoutOptions(arguments, c.options))
		if !strings.ContainsRune(arguments, '/') {
			files = append(files, candidates...)
		}
		return word, files
	case c.takes == anEntry:
		name, names := s.completeSource(arguments)
		if name != word {
			return name, names
		}
		candidates = append(candidates, names...)
	}
	return word, candidates
}

func withoutOptions(arguments string, options []string) string {
	for {
		arguments = strings.TrimLeft(arguments, ` "'`)
		word, rest, found := strings.Cut(arguments, " ")
		if !found || !slices.Contains(options, word) {
			return arguments
		}
		arguments = rest
	}
}

func completePath(path string) (word string, candidates []string) {
	folder, word := filepath.Split(path)
	entries, _ := os.ReadDir(expandHome(folder + ".")) // what cannot be listed has nothing to offer
	for _, entry := range entries {
		name := entry.Name()
		if name[0] == '.' && word == "" {
			continue
		}
		if info, err := os.Stat(expandHome(folder + name)); err == nil && info.IsDir() {
			name += "/"
		}
		candidates = append(candidates, name)
	}
	return word, candidates
}

func (s *Shell) globalNames() []string {
	globals, _ := s.Session.Globals()
	names := make([]string, len(globals))
	for i, symbol := range globals {
		names[i] = symbol.Name
	}
	return names
}

// completeSource offers the entry's own names too, as they may be its locals.
func (s *Shell) completeSource(text string) (word string, candidates []string) {
	before := strings.TrimRightFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	word = text[len(before):]
	tokens := slices.Collect(lexer.Tokens(before + "x"))
	if last := tokens[len(tokens)-1]; last.Kind != lexer.Name {
		return word, nil // in a comment or a string
	}
	tokens = tokens[:len(tokens)-1]
	var own []string
	for _, t := range tokens {
		if t.Kind == lexer.Name && t.Word == lexer.NoWord {
			own = append(own, t.Text)
		}
	}
	if n := len(tokens); n > 0 && tokens[n-1].Kind == lexer.FieldDot {
		if t := s.typeOfPlace(tokens[:n-1]); t != nil {
			return word, slices.Collect(maps.Keys(s.members(t)))
		}
		globals, _ := s.Session.Globals()
		for _, symbol := range globals {
			candidates = slices.AppendSeq(candidates, maps.Keys(s.members(symbol.Type)))
		}
		return word, candidates
	}
	candidates = slices.DeleteFunc(append(s.globalNames(), own...), func(name string) bool { return strings.ContainsAny(name, ". ") }) // methods and operators
	if word != "" {
		candidates = append(candidates, builtin.Names()...)
		for _, keyword := range lexer.Words() {
			candidates = append(candidates, keyword.String())
		}
	}
	return word, candidates
}

// typeOfPlace returns the type of the place that tokens end in, less its
// indices and carets, or nil if that is not part of a global.
func (s *Shell) typeOfPlace(tokens []lexer.Token) *types.Type {
	n := len(tokens) - 1
	for depth := 0; n >= 0 && (depth > 0 || slices.Contains([]lexer.Kind{lexer.RightBracket, lexer.RightParen, lexer.Caret}, tokens[n].Kind)); n-- {
		switch tokens[n].Kind {
		case lexer.RightBracket, lexer.RightParen:
			depth++
		case lexer.LeftBracket, lexer.LeftParen:
			depth--
		}
	}
	if n < 0 {
		return nil
	}
	if n > 0 && tokens[n-1].Kind == lexer.FieldDot {
		for name, t := range s.members(s.typeOfPlace(tokens[:n-1])) {
			if strings.EqualFold(name, tokens[n].Text) {
				return t
			}
		}
	} else if symbol := s.Session.Lookup(tokens[n].Text); symbol != nil {
		return symbol.Type
	}
	return nil
}

// members returns the fields and methods of t with their types. It looks through arrays and pointers.
func (s *Shell) members(t *types.Type) map[string]*types.Type {
	members := map[string]*types.Type{}
	for seen := map[*types.Type]bool{}; t != nil && !seen[t]; {
		seen[t] = true
		for _, field := range t.Fields {
			members[field.Name] = field.Type
		}
		if t.IsClass() {
			s.addMethods(members, t)
		}
		if t.Referent != nil {
			t = t.Referent.Type
		} else {
			t = t.Elem
		}
	}
	return members
}

func (s *Shell) addMethods(members map[string]*types.Type, t *types.Type) {
	members["Free"], members["ClassName"] = nil, types.String
	class := typed.TObject
	if symbol := s.Session.Lookup(t.Referent.Name); symbol != nil && symbol.Class != nil {
		class = symbol.Class
	}
	for ; class != nil; class = class.Parent {
		for _, method := range class.Methods {
			_, name, _ := strings.Cut(method.Name, ".")
			members[name] = cmp.Or(members[name], method.Type)
		}
	}
}
