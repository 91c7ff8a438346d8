package history

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	journalSuffix = ".journal"
	keptJournals  = 20
)

// ErrNoJournal says that no session at a terminal has left anything to resume.
var ErrNoJournal = errors.New("there is no earlier session to resume")

func journalFormat() format { return format{"journal", 2} }

// A Journal writes down a session's changes as they happen. Each session has a
// file of its own, which appears with its first change, so a session that only
// starts and stops does not hide the one before it.
type Journal struct {
	path    string
	content []byte // all of it, to write again if another copy of pl0i prunes the file
	written int
}

// NewJournal returns an empty journal in folder.
func NewJournal(folder string) *Journal {
	name := fmt.Sprintf("%s-%d%s", time.Now().UTC().Format("20060102-150405.000"), os.Getpid(), journalSuffix)
	return &Journal{path: filepath.Join(folder, name), content: []byte(journalFormat().header())}
}

// Inherit takes over the changes of a resumed session. They are written with the next Add.
func (j *Journal) Inherit(changes []Change) {
	for _, change := range changes {
		j.content = change.appendTo(j.content)
	}
}

// Add writes a change. Once it returns, the end of the process cannot lose it.
func (j *Journal) Add(change Change) error {
	j.content = change.appendTo(j.content)
	var err error
	if j.written > 0 {
		err = j.extend()
	}
	if j.written == 0 || errors.Is(err, fs.ErrNotExist) {
		err = j.create()
	}
	j.written = len(j.content)
	if err != nil {
		j.written = 0 // so that the next change mends the file
	}
	return err
}

func (j *Journal) extend() error {
	file, err := os.OpenFile(j.path, os.O_WRONLY|os.O_APPEND, privateFile)
	if err != nil {
		return err
	}
	_, err = file.Write(j.content[j.written:])
	return cmp.Or(err, file.Close())
}

func (j *Journal) create() error {
	folder := filepath.Dir(j.path)
	if err := os.MkdirAll(folder, privateFolder); err != nil {
		return err
	}
	if err := writePrivate(j.path, j.content); err != nil {
		return err
	}
	paths := journals(folder)
	if len(paths) <= keptJournals {
		return nil
	}
	last := lastWorking(paths)
	for _, path := range paths[:len(paths)-keptJournals] {
		if path != last {
			_ = os.Remove(path) // another copy may have been quicker
		}
	}
	return nil
}

// journals lists the journals in folder, the one written last at the end.
func journals(folder string) []string {
	var paths []string
	written := map[string]time.Time{}
	entries, _ := os.ReadDir(folder) // what cannot be listed cannot be resumed
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && strings.HasSuffix(entry.Name(), journalSuffix) {
			path := filepath.Join(folder, entry.Name())
			paths, written[path] = append(paths, path), info.ModTime()
		}
	}
	slices.SortStableFunc(paths, func(a, b string) int { return written[a].Compare(written[b]) })
	return paths
}

// lastWorking returns the last of paths whose session did more than look, or else the last of all.
func lastWorking(paths []string) string {
	for _, path := range slices.Backward(paths) {
		changes, err := readJournal(path)
		if err != nil || slices.ContainsFunc(changes, func(c Change) bool { return c.Effect != Looked }) {
			return path
		}
	}
	return paths[len(paths)-1]
}

// LastJournal returns the changes of the last session in folder that changed something.
// With an error for a damaged record come the changes before it.
func LastJournal(folder string) ([]Change, error) {
	paths := journals(folder)
	if len(paths) == 0 {
		return nil, ErrNoJournal
	}
	return readJournal(lastWorking(paths))
}

func readJournal(path string) ([]Change, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	records, err := journalFormat().records(string(content))
	if err != nil {
		return nil, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	var changes []Change
	for i, record := range records {
		change, err := parseChange(record)
		if err != nil {
			return changes, fmt.Errorf("line %d of %s: %w", i+2, path, err)
		}
		changes = append(changes, change)
	}
	return changes, nil
}
