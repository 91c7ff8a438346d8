package history

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// Only the user may read what was typed.
const (
	privateFile   = 0o600
	privateFolder = 0o700
)

// StateFolder returns where the line history and the journals are kept. It creates nothing.
func StateFolder() (string, error) {
	if base := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(base) {
		return filepath.Join(base, "pl0i"), nil
	}
	locate, below := os.UserHomeDir, filepath.Join(".local", "state")
	switch runtime.GOOS {
	case "windows":
		locate, below = os.UserCacheDir, "" // %LocalAppData%
	case "darwin":
		locate, below = os.UserConfigDir, "" // ~/Library/Application Support
	}
	base, err := locate()
	if err != nil {
		return "", err
	}
	return filepath.Join(base, below, "pl0i"), nil
}

func writePrivate(path string, content []byte) error {
	return replaceFile(path, privateFile, func(w *bufio.Writer) error {
		_, err := w.Write(content)
		return err
	})
}

// A format is a file of one record a line, under a header such as "pl0i journal 1".
type format struct {
	name    string
	version int
}

func (f format) header() string { return fmt.Sprintf("pl0i %s %d\n", f.name, f.version) }

// records returns the whole lines under the header. A last line with no end
// was torn by a crash, and is left out.
func (f format) records(content string) ([]string, error) {
	lines := strings.Split(content, "\n")
	for version := 1; version <= f.version; version++ { // so far each has only added to the one before
		switch header := (format{f.name, version}).header(); {
		case strings.HasPrefix(header, content):
			return nil, nil
		case lines[0]+"\n" == header:
			return lines[1 : len(lines)-1], nil
		}
	}
	if version, ok := strings.CutPrefix(lines[0], "pl0i "+f.name+" "); ok {
		return nil, fmt.Errorf("it is a %s of version %s, and this pl0i reads version %d; upgrade pl0i", f.name, version, f.version)
	}
	return nil, errors.New("it is not a pl0i " + f.name)
}
