package history

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const sampleJournal = "20260101-120000.000-1.journal"

func ran(text string, input ...string) Change {
	return Change{Records: []Record{{Entry, text}}, Input: input}
}

func sampleChanges() []Change {
	return []Change{
		ran("var old"),
		{Records: []Record{{Reset, ":reset"}}},
		ran("var n, spare; var name: string"),
		ran("? n, name", "21", "Šárka"),
		ran("function twice(k);\n  return 2 * k;"),
		{Effect: Looked, Records: []Record{{Entry, "twice(n)"}}},
		{Records: []Record{{Program, "var loaded;\nbegin loaded := 7 end.\n"}}},
		ran("n := 0"),
		{Effect: Undid},
		ran(":drop spare"),
	}
}

func lastJournal(t *testing.T, folder string) []Change {
	changes, err := LastJournal(folder)
	require.NoError(t, err)
	return changes
}

func TestJournalMatchesItsFrozenSample(t *testing.T) {
	assert.Equal(t, sampleChanges(), lastJournal(t, samples))

	changes := append(sampleChanges(),
		Change{Effect: Looked, Records: []Record{{Entry, "if n < 0 then n := 0"}}, Check: "4c1d"},
		Change{Joins: true, Records: []Record{{Entry, "if n < 0 then n := 0\nelse ? n"}}, Input: []string{"5"}, Check: "9e07"})
	assert.Equal(t, changes, lastJournal(t, "testdata/v2"))

	journal := NewJournal(t.TempDir())
	journal.Inherit(changes[:3])
	for _, change := range changes[3:] {
		require.NoError(t, journal.Add(change))
	}
	assert.Equal(t, read(t, "testdata/v2", sampleJournal), read(t, journal.path))
}

func TestSavedSessionMatchesItsFrozenSample(t *testing.T) {
	path := filepath.Join(t.TempDir(), "session.pl0")
	_, err := Save(path, false, slices.Values([]Record{
		{Entry, "var n, spare"}, {Entry, "? n"}, {Entry, "function twice(k);\n  return 2 * k;"}, {Entry, "twice(n)"},
		{Program, "var loaded;\nbegin loaded := 7 end.\n"}, {Entry, ":drop spare"}, {Entry, "! twice(n), loaded"},
	}))
	require.NoError(t, err)
	assert.Equal(t, read(t, samples, "session.pl0"), read(t, path))
}

func TestAJournalTornAnywhereLosesOnlyThatRecord(t *testing.T) {
	folder, content := t.TempDir(), read(t, samples, sampleJournal)
	for size := range len(content) {
		write(t, folder, sampleJournal, content[:size])
		whole := max(0, strings.Count(content[:size], "\n")-1)
		assert.Equal(t, sampleChanges()[:whole], append([]Change{}, lastJournal(t, folder)...), "cut at byte %d", size)
	}
}

func TestAJournalThatCannotBeReadSaysWhy(t *testing.T) {
	for _, c := range []struct {
		content, reason string
		kept            int
	}{
		{"pl0i journal 1\nundid\nran entry \"x\nundid\n", "line 3 of", 1},
		{"pl0i journal 1\nflew entry \"x\"\n", "damaged", 0},
		{"pl0i journal 3\n", "version 3", 0},
		{"a shopping list\n", "not a pl0i journal", 0},
	} {
		folder := t.TempDir()
		write(t, folder, sampleJournal, c.content)
		changes, err := LastJournal(folder)
		assert.ErrorContains(t, err, c.reason)
		assert.Len(t, changes, c.kept)
	}
}

func TestOldJournalsArePruned(t *testing.T) {
	folder := t.TempDir()
	for age := 1; age <= keptJournals+5; age++ {
		name := fmt.Sprint(age, journalSuffix)
		write(t, folder, name, journalFormat().header())
		require.NoError(t, os.Chtimes(filepath.Join(folder, name), time.Time{}, time.Now().Add(-time.Duration(age)*time.Hour)))
	}
	require.NoError(t, NewJournal(folder).Add(ran("var n")))
	assert.Len(t, journals(folder), keptJournals)
	assert.FileExists(t, filepath.Join(folder, fmt.Sprint(keptJournals-1, journalSuffix)))
	assert.Equal(t, []Change{ran("var n")}, lastJournal(t, folder))
}

func TestALiveJournalThatWasPrunedComesBackWhole(t *testing.T) {
	folder := t.TempDir()
	journal := NewJournal(folder)
	require.NoError(t, journal.Add(ran("var a")))
	require.NoError(t, os.Remove(journal.path))
	require.NoError(t, journal.Add(ran("var b")))
	assert.Equal(t, []Change{ran("var a"), ran("var b")}, lastJournal(t, folder))
}

func TestSessionsThatOnlyLookedNeitherHideNorPruneTheRealOne(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "real"+journalSuffix, journalFormat().header()+"ran entry \"var n\"\n")
	require.NoError(t, os.Chtimes(filepath.Join(folder, "real"+journalSuffix), time.Time{}, time.Now().Add(-time.Hour)))
	for i := range keptJournals + 2 {
		journal := NewJournal(folder)
		journal.path = filepath.Join(folder, fmt.Sprint(i, journalSuffix))
		require.NoError(t, journal.Add(Change{Effect: Looked, Records: []Record{{Entry, "1 + 1"}}}))
	}
	assert.Equal(t, []Change{ran("var n")}, lastJournal(t, folder))
}
