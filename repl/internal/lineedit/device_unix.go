//go:build unix

package lineedit

import (
	"os"

	"golang.org/x/sys/unix"
)

type settings = unix.Termios

func (d *device) readSettings() error {
	found, err := unix.IoctlGetTermios(int(d.in.Fd()), getTermios)
	if err == nil {
		d.found = *found
	}
	return err
}

func (d *device) writeSettings(m mode) {
	s := d.found
	if m != original {
		s.Iflag &^= unix.ICRNL | unix.INLCR | unix.IGNCR | unix.ISTRIP
		s.Lflag = s.Lflag&^(unix.ICANON|unix.ECHO|unix.ECHONL|unix.IEXTEN) | unix.ISIG
		s.Oflag |= unix.OPOST | unix.ONLCR
		s.Cc[unix.VMIN], s.Cc[unix.VTIME] = 1, 0
	}
	if m == editing {
		s.Lflag &^= unix.ISIG
		s.Iflag &^= unix.IXON // or Ctrl-S would seem to hang the prompt
	}
	_ = unix.IoctlSetTermios(int(d.in.Fd()), setTermios, &s)
}

// readable uses select, as poll does not work on a terminal under macOS.
func (d *device) readable() bool {
	var set unix.FdSet
	set.Set(int(d.in.Fd()))
	n, err := unix.Select(int(d.in.Fd())+1, &set, nil, nil, &unix.Timeval{})
	return err == nil && n > 0
}

func (d *device) interrupt() { _ = unix.Kill(os.Getpid(), unix.SIGINT) }

func platformSignals() []os.Signal { return []os.Signal{unix.SIGTSTP, unix.SIGCONT, unix.SIGWINCH} }

func (d *device) handlePlatform(s os.Signal) {
	switch {
	case s == unix.SIGTSTP && underJobControl():
		d.apply(original)
		_ = unix.Kill(os.Getpid(), unix.SIGSTOP) // once Go has caught SIGTSTP, it can no longer stop us
	case s == unix.SIGCONT && d.wanted != original:
		d.applied = original // whoever had the terminal has changed it
		d.apply(d.wanted)
		d.redraw(true)
		if d.resumed != nil {
			close(d.resumed)
			d.resumed = nil
		}
	case s == unix.SIGWINCH:
		d.redraw(false)
	}
}

// suspend does what the terminal would for Ctrl-Z, and returns after "fg". The
// modes go back first, before a parent that stops with us lets the shell take over.
func (d *device) suspend() {
	if !underJobControl() {
		return
	}
	resumed := make(chan struct{})
	d.mutex.Lock()
	d.resumed = resumed
	d.apply(original)
	d.mutex.Unlock()
	if unix.Kill(0, unix.SIGTSTP) == nil {
		<-resumed
	}
}

// underJobControl reports whether there is a shell that could wake us again.
func underJobControl() bool {
	session, _ := unix.Getsid(0) // neither fails for our own process
	group, _ := unix.Getpgid(0)
	return session != group
}
