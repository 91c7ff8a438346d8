package history

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"os"
	"strconv"
	"strings"

	"pl0i/internal/text/source"
)

// A saved session is a PL/0 script under a header. Marker comments, each alone
// on its line, keep a program one entry.
const (
	sessionVersion = 1
	headerStart    = source.SessionHeader
	programBegins  = "{ pl0i program begins }"
	programEnds    = "{ pl0i program ends }"
)

// ErrNotSession says that saving would overwrite some other file.
var ErrNotSession = errors.New("it exists, and is not a saved session")

// IsSession reports whether a file that starts with line is a saved session.
// The error is for one that this release cannot read.
func IsSession(line string) (bool, error) {
	rest, found := strings.CutPrefix(line, headerStart)
	version := strings.TrimRight(rest, " \t}")
	switch {
	case !found || version == "" || strings.Trim(version, "0123456789") != "":
		return false, nil
	case version != strconv.Itoa(sessionVersion):
		return true, fmt.Errorf("it is a saved session of version %s, and this pl0i reads version %d; upgrade pl0i", version, sessionVersion)
	}
	return true, nil
}

// BeginsProgram reports whether line is the marker before a program.
func BeginsProgram(line string) bool { return line == programBegins }

// ReadProgram takes a program and the markers round it from lines.
func ReadProgram(ctx context.Context, lines *source.Lines) (*source.Text, error) {
	var content strings.Builder
	text := &source.Text{Name: lines.Name, FirstLine: lines.Number() + 1}
	line, err := lines.Next(ctx)
	for err == nil && line != programEnds && content.Len() <= source.MaxSize {
		if line, err = lines.Next(ctx); err == nil && line != programEnds {
			content.WriteString(line + "\n")
		}
	}
	if text.Content = content.String(); content.Len() > source.MaxSize {
		return nil, source.ErrTooLarge
	}
	if err == io.EOF {
		err = nil // without its end marker it is still a program
	}
	return text, err
}

// Save writes records as a saved session, whole or not at all, and returns how
// many there were. Without force it replaces no other kind of file.
func Save(path string, force bool, records iter.Seq[Record]) (count int, err error) {
	if err := checkTarget(path, force); err != nil {
		return 0, err
	}
	err = replaceFile(path, 0o666, func(w *bufio.Writer) (err error) {
		count, err = WriteSession(w, records)
		return err
	})
	return count, err
}

// WriteSession writes what Save puts in its file.
func WriteSession(w io.Writer, records iter.Seq[Record]) (count int, err error) {
	size, err := fmt.Fprintf(w, "%s%d }\n", headerStart, sessionVersion)
	for record := range records {
		text := record.savedText() + "\n"
		if size += len(text); size > source.MaxSize {
			err = errors.New("it would be larger than the 64 MiB that can be loaded")
		}
		if err != nil {
			break
		}
		_, err = io.WriteString(w, text)
		count++
	}
	return count, err
}

func (r Record) savedText() string {
	lines := strings.Split(strings.TrimSuffix(r.Text, "\n"), "\n")
	for i, line := range lines {
		if line == programBegins || line == programEnds {
			lines[i] = " " + line // the user's own comment must not pass for a marker
		}
	}
	if r.Kind == Program {
		return programBegins + "\n" + strings.Join(lines, "\n") + "\n" + programEnds
	}
	return strings.Join(lines, "\n")
}

// writable asks what a rename would not. The permissions bind an administrator too.
func writable(path string, info fs.FileInfo) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		file.Close()
	}
	return info.Mode().Perm()&0o222 != 0 && !errors.Is(err, fs.ErrPermission)
}

func checkTarget(path string, force bool) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case !info.Mode().IsRegular():
		return errors.New("it is not a regular file")
	case !writable(path, info):
		return errors.New("it is read-only")
	case force || info.Size() == 0:
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	line, _ := source.NewStream(file, source.Encoding{}).ReadLine(context.Background()) // what is no text is no session
	if saved, err := IsSession(line); !saved || err != nil {
		return ErrNotSession
	}
	return nil
}
