package history

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"
)

const (
	maxTyped     = 2000     // entries that are recalled
	maxTypedFile = 1 << 20  // bytes; past them the file is cut to its newer half
	maxTypedSize = 64 << 10 // bytes of one entry in the file
	lockPatience = 5 * time.Second
)

func typedFormat() format { return format{"history", 1} }

// Typed is the line history: all that was entered, right or wrong. The zero
// value keeps it in memory only.
type Typed struct {
	entries []string
	path    string
}

// Open reads the history file in folder, and has Add write to it.
func (t *Typed) Open(folder string) error {
	if err := os.MkdirAll(folder, privateFolder); err != nil {
		return err
	}
	path := filepath.Join(folder, "history")
	records, err := readTyped(path)
	if err != nil {
		return err
	}
	for _, record := range records[max(0, len(records)-maxTyped):] {
		if text, err := strconv.Unquote(record); err == nil {
			t.entries = append(t.entries, text)
		}
	}
	t.path = path
	return nil
}

func readTyped(path string) ([]string, error) {
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	records, err := typedFormat().records(string(content))
	if err != nil {
		return nil, &fs.PathError{Op: "read", Path: path, Err: err}
	}
	return records, nil
}

// Entries returns what was typed, oldest first.
func (t *Typed) Entries() []string { return t.entries }

// Add appends text, unless it is blank or repeats the last entry. After an
// error the history goes on in memory.
func (t *Typed) Add(text string) (added bool, err error) {
	if n := len(t.entries); strings.TrimSpace(text) == "" || n > 0 && t.entries[n-1] == text {
		return false, nil
	}
	t.entries = append(t.entries[max(0, len(t.entries)+1-maxTyped):], text)
	if t.path != "" && len(text) <= maxTypedSize {
		if err = t.write(strconv.Quote(text) + "\n"); err != nil {
			t.path = ""
		}
	}
	return true, err
}

// write holds a lock, so that one copy of pl0i never cuts the file while another adds to it.
func (t *Typed) write(record string) error {
	ctx, cancel := context.WithTimeout(context.Background(), lockPatience)
	defer cancel()
	lock := flock.New(t.path+".lock", flock.SetPermissions(privateFile))
	if _, err := lock.TryLockContext(ctx, time.Millisecond); err != nil {
		return fmt.Errorf("cannot lock %s: %w", t.path, err)
	}
	defer func() { _ = lock.Unlock() }() // the process's end releases it too

	file, err := os.OpenFile(t.path, os.O_RDWR|os.O_APPEND|os.O_CREATE, privateFile)
	if err != nil {
		return err
	}
	size, err := appendTyped(file, record)
	if err = cmp.Or(err, file.Close()); err != nil || size <= maxTypedFile {
		return err
	}
	return t.cut()
}

func appendTyped(file *os.File, record string) (size int64, err error) {
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	last := []byte{'\n'}
	if info.Size() == 0 {
		record = typedFormat().header() + record
	} else if _, err := file.ReadAt(last, info.Size()-1); err != nil {
		return 0, err
	}
	if last[0] != '\n' {
		record = "\n" + record // a torn record must not take this one with it
	}
	n, err := file.WriteString(record)
	return info.Size() + int64(n), err
}

func (t *Typed) cut() error {
	records, err := readTyped(t.path)
	if err != nil {
		return err
	}
	first := len(records)
	for size := 0; first > 0 && size < maxTypedFile/2; first-- {
		size += len(records[first-1]) + 1
	}
	return writePrivate(t.path, []byte(typedFormat().header()+strings.Join(records[first:], "\n")+"\n"))
}
