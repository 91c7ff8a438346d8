package history

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const samples = "testdata/v1"

func read(t *testing.T, path ...string) string {
	content, err := os.ReadFile(filepath.Join(path...))
	require.NoError(t, err)
	return string(content)
}

func write(t *testing.T, folder, name, content string) {
	require.NoError(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
}

func openTyped(t *testing.T, folder string, texts ...string) *Typed {
	typed := &Typed{}
	require.NoError(t, typed.Open(folder))
	for _, text := range texts {
		_, err := typed.Add(text)
		require.NoError(t, err)
	}
	return typed
}

func TestHistoryMatchesItsFrozenSample(t *testing.T) {
	entries := []string{"var n", ":vars", "begin\n\t! \"Šárka\" { a note }\nend"}
	assert.Equal(t, entries, openTyped(t, samples).Entries())

	folder := t.TempDir()
	openTyped(t, folder, entries...)
	assert.Equal(t, read(t, samples, "history"), read(t, folder, "history"))
}

func TestHistorySkipsBlanksAndRepeats(t *testing.T) {
	assert.Equal(t, []string{"a", "b", "a"}, openTyped(t, t.TempDir(), "a", " ", "a", "b", "a").Entries())
}

func TestATornHistoryLosesOnlyItsLastRecord(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "history", "pl0i history 1\n\"whole\"\n\"to")
	openTyped(t, folder, "next")
	assert.Equal(t, []string{"whole", "next"}, openTyped(t, folder).Entries())
}

func TestALaterHistoryIsLeftAlone(t *testing.T) {
	folder, typed := t.TempDir(), &Typed{}
	write(t, folder, "history", "pl0i history 2\n")
	assert.ErrorContains(t, typed.Open(folder), "version 2")
	_, err := typed.Add("1")
	assert.NoError(t, err)
	assert.Equal(t, []string{"1"}, typed.Entries())
	assert.Equal(t, "pl0i history 2\n", read(t, folder, "history"))
}

func TestCopiesThatWriteAtOnceLoseNothingThoughTheFileIsCut(t *testing.T) {
	const copies, each = 4, 50
	folder := t.TempDir()
	old := fmt.Sprintf("%q\n", strings.Repeat("x", 997))
	write(t, folder, "history", typedFormat().header()+strings.Repeat(old, maxTypedFile/len(old)))

	var group sync.WaitGroup
	for writer := range copies {
		typed := openTyped(t, folder)
		group.Go(func() {
			for i := range each {
				_, err := typed.Add(fmt.Sprint(writer, "\n", i))
				assert.NoError(t, err)
			}
		})
	}
	group.Wait()

	entries := openTyped(t, folder).Entries()
	for n := range copies * each {
		assert.Contains(t, entries, fmt.Sprint(n/each, "\n", n%each))
	}
	assert.Less(t, len(read(t, folder, "history")), maxTypedFile*2/3)
}

func TestHistoryRecallsOnlySoMany(t *testing.T) {
	var typed Typed
	for i := range maxTyped + 5 {
		_, err := typed.Add(fmt.Sprint(i))
		require.NoError(t, err)
	}
	assert.Len(t, typed.Entries(), maxTyped)
	assert.Equal(t, "5", typed.Entries()[0])
}

func TestAllStateIsPrivate(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has no permission bits")
	}
	folder := filepath.Join(t.TempDir(), "pl0i")
	openTyped(t, folder, "secret")
	require.NoError(t, NewJournal(folder).Add(Change{Effect: Undid}))

	var modes []string
	require.NoError(t, filepath.Walk(folder, func(_ string, info fs.FileInfo, err error) error {
		modes = append(modes, info.Mode().String())
		return err
	}))
	assert.Equal(t, []string{"drwx------", "-rw-------", "-rw-------", "-rw-------"}, modes)
}
