package history

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	journalSuffix = ".journal"
	keptJournals  = 20
)

// ErrNoJournal says that no session at a terminal has left anything to resume.
var ErrNoJournal = errors.New("there is no earlier session to resume")

func journalFormat() format { return format{"journal", 1} }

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
	for _, path := range paths[:max(0, len(paths)-keptJournals)] {
		_ = os.Remove(path) // another copy may have been quicker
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

// LastJournal returns the changes of the session that wrote to folder last.
// With an error for a damaged record come the changes before it.
func LastJournal(folder string) ([]Change, error) {
	paths := journals(folder)
	if len(paths) == 0 {
		return nil, ErrNoJournal
	}
	path := paths[len(paths)-1]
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

// An Effect is what a change did to the session.
type Effect uint8

// The effects.
const (
	Ran    Effect = iota // its records were one transaction that changed something
	Looked               // its records changed nothing, and need not run again
	Undid                // it took back the last change that Ran
)

// A Change is one record of a journal: all that it takes to do a step of a
// conversation again, with no file and no keyboard.
type Change struct {
	Effect  Effect
	Records []Record
	Input   []string // the lines that it read
}

// Since returns the records after the first n.
func (l *Log) Since(n int) []Record { return slices.Collect(l.from(n)) }

const inputWord = "input"

func effectWords() []string { return []string{Ran: "ran", Looked: "looked", Undid: "undid"} }
func kindWords() []string   { return []string{Entry: "entry", Program: "program", Reset: "reset"} }

// appendTo writes c on one line: its effect, then pairs of a word and a quoted text.
func (c Change) appendTo(line []byte) []byte {
	line = append(line, effectWords()[c.Effect]...)
	for _, record := range c.Records {
		line = strconv.AppendQuote(append(line, " "+kindWords()[record.Kind]+" "...), record.Text)
	}
	for _, input := range c.Input {
		line = strconv.AppendQuote(append(line, " "+inputWord+" "...), input)
	}
	return append(line, '\n')
}

var errDamaged = errors.New("it is damaged")

func parseChange(line string) (Change, error) {
	word, rest, _ := strings.Cut(line, " ")
	effect := slices.Index(effectWords(), word)
	if effect < 0 {
		return Change{}, errDamaged
	}
	c := Change{Effect: Effect(effect)}
	for rest != "" {
		word, rest, _ = strings.Cut(rest, " ")
		quoted, _ := strconv.QuotedPrefix(rest) // Unquote refuses what is empty
		text, err := strconv.Unquote(quoted)
		switch kind := slices.Index(kindWords(), word); {
		case err == nil && word == inputWord:
			c.Input = append(c.Input, text)
		case err == nil && kind >= 0:
			c.Records = append(c.Records, Record{Kind(kind), text})
		default:
			return Change{}, errDamaged
		}
		rest = strings.TrimPrefix(rest[len(quoted):], " ")
	}
	return c, nil
}
