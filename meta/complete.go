package meta

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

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
			return word, fieldNames(t)
		}
		globals, _ := s.Session.Globals()
		for _, symbol := range globals {
			candidates = append(candidates, fieldNames(symbol.Type)...)
		}
		return word, candidates
	}
	candidates = append(s.globalNames(), own...)
	if word != "" {
		candidates = append(candidates, builtin.Names()...)
		for _, keyword := range lexer.Words() {
			candidates = append(candidates, keyword.String())
		}
	}
	return word, candidates
}

// typeOfPlace returns the type of the place that tokens end in, less its
// indices, or nil if that is not part of a global.
func (s *Shell) typeOfPlace(tokens []lexer.Token) *types.Type {
	n := len(tokens) - 1
	for depth := 0; n >= 0 && (depth > 0 || tokens[n].Kind == lexer.RightBracket); n-- {
		switch tokens[n].Kind {
		case lexer.RightBracket:
			depth++
		case lexer.LeftBracket:
			depth--
		}
	}
	if n < 0 {
		return nil
	}
	if n > 0 && tokens[n-1].Kind == lexer.FieldDot {
		for _, field := range fieldsOf(s.typeOfPlace(tokens[:n-1])) {
			if strings.EqualFold(field.Name, tokens[n].Text) {
				return field.Type
			}
		}
	} else if symbol := s.Session.Lookup(tokens[n].Text); symbol != nil {
		return symbol.Type
	}
	return nil
}

// fieldsOf looks through arrays to their elements.
func fieldsOf(t *types.Type) []types.Field {
	for t != nil && t.Elem != nil {
		t = t.Elem
	}
	if t == nil {
		return nil
	}
	return t.Fields
}

func fieldNames(t *types.Type) (names []string) {
	for _, field := range fieldsOf(t) {
		names = append(names, field.Name)
	}
	return names
}
