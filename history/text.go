package history

import (
	"bufio"
	"io/fs"
	"os"
)

// SaveText writes text to path as safely as Save writes a session. Unless
// force is set, a file that exists is left alone, with fs.ErrExist.
func SaveText(path string, force bool, text string) error {
	if err := checkTarget(path, true); err != nil {
		return err
	}
	if _, err := os.Stat(path); err == nil && !force {
		return fs.ErrExist
	}
	return replaceFile(path, 0o666, func(w *bufio.Writer) error {
		_, err := w.WriteString(text)
		return err
	})
}
