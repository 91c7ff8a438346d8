// Package spell takes a word that means nothing and gives the known word that
// was probably meant: the nearest by single slips of the fingers.
package spell

import (
	"iter"
	"slices"
	"strings"
)

// Words past this length are not compared, as the cost is quadratic.
const longestWord = 64

// Nearest returns the candidate closest to word, or "" if none is close. Case
// is ignored, and among equals the first wins.
func Nearest(word string, candidates iter.Seq[string]) string {
	if near := Near(word, candidates); len(near) > 0 {
		return near[0]
	}
	return ""
}

// Near returns all the candidates that are close to word, the closest first.
// The same letters in another order are closer than other letters.
func Near(word string, candidates iter.Seq[string]) []string {
	typed := []rune(strings.ToLower(word))
	if len(typed) > longestWord {
		return nil
	}
	const farthest = 3
	var ranks [2 * (farthest + 1)][]string
	bound := min((len(typed)+1)/3, farthest) + 1
	for candidate := range candidates {
		if len(candidate) > 4*longestWord {
			continue
		}
		known := []rune(strings.ToLower(candidate))
		if gap := len(known) - len(typed); gap >= bound || -gap >= bound {
			continue
		}
		if d := distance(typed, known); d < bound {
			rank := 2 * d
			if !slices.Equal(slices.Sorted(slices.Values(typed)), slices.Sorted(slices.Values(known))) {
				rank++
			}
			ranks[rank] = append(ranks[rank], candidate)
		}
	}
	return slices.Concat(ranks[:]...)
}

// Hint words a suggestion, or returns "" if there is none.
func Hint(suggestion string) string {
	if suggestion == "" {
		return ""
	}
	return `did you mean "` + suggestion + `"?`
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b.
func distance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := 1; i <= len(a); i++ {
		older, old, row = old, row, older
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := old[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, old[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
	}
	return row[len(b)]
}
