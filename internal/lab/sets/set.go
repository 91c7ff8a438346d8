package sets

import (
	"iter"
	"math/bits"
	"slices"
	"unicode/utf8"

	"pl0i/internal/lab/grammar"
)

// A Word is a string of symbols, a rune for each, so that it can be a map's key.
type Word string

// WordOf returns the word made of symbols.
func WordOf(symbols ...grammar.Symbol) Word {
	var text []byte
	for _, s := range symbols {
		text = utf8.AppendRune(text, rune(s))
	}
	return Word(text)
}

// Symbols returns the symbols of w.
func (w Word) Symbols() []grammar.Symbol {
	symbols := make([]grammar.Symbol, 0, len(w))
	for _, r := range w {
		symbols = append(symbols, grammar.Symbol(r))
	}
	return symbols
}

// Len returns the number of symbols in w.
func (w Word) Len() int { return utf8.RuneCountInString(string(w)) }

// Cut returns the first k symbols of w.
func (w Word) Cut(k int) Word {
	for i := range w {
		if k--; k < 0 {
			return w[:i]
		}
	}
	return w
}

// Compare orders words as tables show them: by their symbols' first use, with "$" and the empty word last.
func Compare(a, b Word) int {
	if a == "" || b == "" {
		return len(b) - len(a)
	}
	for a != "" && b != "" {
		x, n := utf8.DecodeRuneInString(string(a))
		y, _ := utf8.DecodeRuneInString(string(b))
		switch {
		case x == y:
			a, b = a[n:], b[n:]
		case grammar.Symbol(x) == grammar.End || grammar.Symbol(y) == grammar.End:
			return int(y - x)
		default:
			return int(x - y)
		}
	}
	return len(a) - len(b)
}

// A Set holds a bit for each word that its Sets has met. It never ends in a
// zero, so equal sets are equal slices, and it is never changed in place.
type Set []uint64

func (s Set) has(i int) bool { return i/64 < len(s) && s[i/64]&(1<<(i%64)) != 0 }

// add is for a set that is still being built.
func (s *Set) add(i int) {
	if missing := i/64 + 1 - len(*s); missing > 0 {
		*s = append(*s, make(Set, missing)...)
	}
	(*s)[i/64] |= 1 << (i % 64)
}

// Union returns the words of s and of t, and whether t adds any.
func (s Set) Union(t Set) (union Set, grew bool) {
	grew = len(t) > len(s)
	for i := 0; !grew && i < len(t); i++ {
		grew = t[i]&^s[i] != 0
	}
	if !grew {
		return s, false
	}
	if len(t) > len(s) {
		s, t = t, s
	}
	union = slices.Clone(s)
	for i := range t {
		union[i] |= t[i]
	}
	return union, true
}

// Without returns the words of s that are not in t.
func (s Set) Without(t Set) Set {
	rest := slices.Clone(s)
	for i := range min(len(s), len(t)) {
		rest[i] &^= t[i]
	}
	for len(rest) > 0 && rest[len(rest)-1] == 0 {
		rest = rest[:len(rest)-1]
	}
	return rest
}

// Shared returns the words that are in both sets.
func (s Set) Shared(t Set) Set { return s.Without(s.Without(t)) }

func (s Set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, chunk := range s {
			for ; chunk != 0; chunk &= chunk - 1 {
				if !yield(i*64 + bits.TrailingZeros64(chunk)) {
					return
				}
			}
		}
	}
}

// Len returns the number of words in s.
func (s Set) Len() (n int) {
	for _, chunk := range s {
		n += bits.OnesCount64(chunk)
	}
	return n
}
