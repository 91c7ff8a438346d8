package history

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// replaceFile writes a temporary file and renames it to path, so that a
// failure leaves the old content. A file that exists keeps its permissions,
// and a symbolic link is followed.
func replaceFile(path string, mode fs.FileMode, write func(*bufio.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".pl0i-%x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old, err := os.Stat(path); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	w := bufio.NewWriter(file)
	for _, step := range []func() error{func() error { return write(w) }, w.Flush, file.Sync, file.Close, func() error { return os.Rename(temporary, path) }} {
		if err := step(); err != nil {
			_ = file.Close() // it may be closed already
			if removeErr := os.Remove(temporary); removeErr != nil {
				return errors.Join(err, removeErr)
			}
			return err
		}
	}
	return nil
}
