package answer

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/lab/class"
	"pl0i/internal/lab/labtest"
	"pl0i/internal/lab/lr"
	"pl0i/internal/lab/report"
	"pl0i/internal/lab/sets"
	"pl0i/internal/text/diag"
	"pl0i/internal/text/style"
)

const list = "L -> I R\nR -> , I R | ε\nI -> id | { L }"

func markSets(t testing.TB, k int, text string) (*Marks, error) {
	s, err := sets.New(t.Context(), labtest.Read(t, list), k)
	require.NoError(t, err)
	return MarkSets(s, []sets.Family{s.First, s.Follow, s.Before(), s.EFF()}, labtest.Text(text))
}

func markTable(t testing.TB, c class.Class, rules, text string) (*Marks, error) {
	table, err := c.Table(t.Context(), labtest.Read(t, rules))
	require.NoError(t, err)
	return MarkTable(table, labtest.Text(text))
}

var rightSets = []string{
	"FIRST(L) = {id, {}\nFIRST(R) = {,, ε}\nFIRST(I) = {id, {}",
	"Homework 3\n\nfirst (l): ID {\nFirst(R)= , eps\n3. FIRST_1(I)={ '{' , id }.",
	"FOLLOW(L) = { }, # }\nFOLLOW(R) = $ }\nFOLLOW(I) = {',', '}', $}",
	"FIRST sets:\nL: id {\nR: λ ,\nI: {id,{}",
	"sep=;\n;FIRST;Follow\nL;id {;\"}, $\"\nR;, ε;} $\nI;id, {;, } $\n;;",
	"| | FIRST(A) |\n|---|---|\n| **L** | `id {` |\n| R | , ε |\n| I | id { |",
	"FIRST(L),\"id, {\"\nFIRST(R),\",\",ε\nFIRST(I)\tid\t{",
}

func TestLooseSetsGetTheMarksOfCleanOnes(t *testing.T) {
	for _, text := range rightSets {
		marks, err := markSets(t, 1, text)
		require.NoError(t, err, text)
		assert.True(t, marks.OK && marks.Total >= 3, "%s\n%v", text, marks)
	}
	marks, err := markSets(t, 2, "FIRST2(L) = {id, id ',', {id, {{}\nFIRST2(R) = , id | , { | ε\nFIRST2(I) = id; { id; { {")
	require.NoError(t, err)
	assert.True(t, marks.OK, marks)
}

func TestOnlyTheFirstMistakeOfEachKindIsExplained(t *testing.T) {
	marks, err := markSets(t, 1, "FOLLOW(L) = {$, id}\nFOLLOW(R) = {ε}")
	require.NoError(t, err)
	assert.Equal(t, "[FOLLOW(L) must not hold id. In no derivation does id come straight after L. FOLLOW(R) must not hold ε.]", fmt.Sprint(marks.Wrong))
	assert.Equal(t, "[FOLLOW(L) lacks 1 member. Rule 5, I -> { L }, puts } there. FOLLOW(R) lacks 2 members. FOLLOW(I) is not there.]", fmt.Sprint(marks.Missing))
}

var rightTables = []string{
	"\tid\t,\t{\t}\t$\nL\t1\t\t1\nR\t\t2\t\t3\t3\nI\t4\t\t5",
	"My table\n\nNonterminal,id,\",\",{,},#\nL,e1,,E1,,\nR,-,e2,-,e3,e3\nI,4.0,,5.0,,\n,,,,,",
	"| M | id | , | { | } | $ |\n|:-|:-:|---|---|---|---|\n| L | L → I R | | IR | | |\n| R | | R->,IR | | ε | R -> eps |\n| I | id | error | 5: I -> { L } | | |",
	"id;{;Row;\",\";};$\n1E+00;１;L\n;;R;2,00;3;\"3\n3\"\n4;5;I",
	"    id   ,    {    }    $\nL   e1        e1\nR        e2        e3   e3\nI   e4        e5",
}

func TestLooseTablesGetTheMarksOfCleanOnes(t *testing.T) {
	for _, text := range rightTables {
		marks, err := markTable(t, class.Class{K: 1}, list, text)
		require.NoError(t, err, text)
		assert.True(t, marks.OK && marks.Total == 7, "%s\n%v", text, marks)
	}
}

func TestWhatTheLabPrintsIsRight(t *testing.T) {
	for seed := range uint64(60) {
		g := labtest.Random(t, seed)
		for _, c := range []class.Class{{K: 1}, {K: 2}, {Method: lr.Strong, K: 1}, {Method: lr.SLR, K: 1}, {Method: lr.LR1, K: 1}} {
			table, err := c.Table(t.Context(), g)
			require.NoError(t, err)
			if !g.Productive()[g.Start] {
				continue
			}
			var out strings.Builder
			page := report.New(&out, style.Sheet{}, g)
			page.Rules()
			page.Table(table)
			marks, err := MarkTable(table, labtest.Text(out.String()))
			require.NoError(t, err, out.String())
			require.True(t, marks.OK, "%s\n%v", &out, marks)
		}
	}
}

func TestStatesMayHaveOtherNumbersAndOneSlipIsOneMistake(t *testing.T) {
	const rules = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"
	c := class.Class{Method: lr.LR1, K: 1}
	table, err := c.Table(t.Context(), labtest.Read(t, rules))
	require.NoError(t, err)
	m := &tableMarker{speller: newSpeller(table.Sets.Grammar), t: table}
	columns := strings.Fields("id + * ( ) $ E T F")
	for seed := range uint64(35) {
		r := rand.New(rand.NewPCG(seed, 0))
		numbers, text, filled := r.Perm(len(table.Rows)), "state;"+strings.Join(columns, ";"), 0
		for state := range table.Rows {
			text += fmt.Sprint("\n", numbers[state])
			for _, heading := range columns {
				text += ";"
				column, _ := m.column(heading)
				for _, action := range m.rightRow(state)[column].actions {
					action.State = numbers[action.State]
					if filled++; filled == int(seed)*2 {
						text += "s99/r6/r1"
					} else {
						text += action.String()
					}
				}
			}
		}
		marks, err := markTable(t, c, rules, text)
		require.NoError(t, err)
		require.Equal(t, min(int(seed), 1), marks.Total-marks.Right, "%s\n%v", text, marks)
	}
}

func FuzzAnswer(f *testing.F) {
	for _, text := range append(rightSets, rightTables...) {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, err := markSets(t, 1+len(text)%2, text)
		require.True(t, err == nil || diag.From(err) != nil, err)
		for _, c := range []class.Class{{K: 1}, {Method: lr.Strong, K: 1}, {Method: lr.SLR, K: 1}} {
			_, err = markTable(t, c, list, text)
			require.True(t, err == nil || diag.From(err) != nil, err)
		}
	})
}
