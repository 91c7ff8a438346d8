package native

import "golang.org/x/sys/unix"

const (
	writable   = unix.PROT_READ | unix.PROT_WRITE
	executable = unix.PROT_READ | unix.PROT_EXEC
)

// reserve takes addresses only. A page costs memory once it is written.
func reserve(size int) ([]byte, error) {
	memory, err := unix.Mmap(-1, 0, size, unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_NORESERVE)
	if err == nil {
		_ = unix.Madvise(memory, unix.MADV_NOHUGEPAGE) // only advice: a huge page would cost 2 MB for one return address
	}
	return memory, err
}

func protect(pages []byte, rights int) error { return unix.Mprotect(pages, rights) }

func release(memory []byte) { _ = unix.Munmap(memory) } // it fails only for what was never mapped
