package history

import (
	"bufio"
	"cmp"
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
	path = followLinks(path)
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf(".pl0i-%x.tmp", rand.Uint64()))
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	if old, err := os.Stat(path); err == nil {
		_ = file.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	err = cmp.Or(fill(file, write), file.Close())
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary) // the first failure is the one to report
	}
	return err
}

// followLinks returns the file that writing to path would write, which need not be there yet.
func followLinks(path string) string {
	const mostLinks = 40
	for range mostLinks {
		if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
			path = filepath.Join(folder, filepath.Base(path))
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if !filepath.IsAbs(target) {
			target = filepath.Join(filepath.Dir(path), target)
		}
		path = target
	}
	return path
}

// fill writes file and waits until that has reached the disk.
func fill(file *os.File, write func(*bufio.Writer) error) error {
	w := bufio.NewWriter(file)
	if err := write(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return file.Sync()
}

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
