//go:build !linux

package native

const writable, executable = 0, 1

func reserve(int) ([]byte, error) { return nil, errUnavailable }
func protect([]byte, int) error   { return errUnavailable }
func release([]byte)              {}
