package lineedit

import (
	"io"
	"os"
	"os/signal"
	"sync"
	"syscall"
)

// A mode is how the terminal treats keys.
type mode uint8

const (
	original mode = iota // as it was found
	editing              // every key is a byte
	// While an entry runs, Ctrl-C and Ctrl-Z are signals. Other keys wait
	// unechoed, so that typing ahead is neither shown twice nor cut short.
	running
)

// A device is the terminal's modes and signals.
type device struct {
	in, out *os.File
	redraw  func(afresh bool)
	found   settings

	mutex           sync.Mutex
	wanted, applied mode
	resumed         chan struct{} // set while Ctrl-Z waits for "fg"
}

func openDevice(in, out *os.File, redraw func(afresh bool)) (*device, error) {
	d := &device{in: in, out: out, redraw: redraw}
	if err := d.readSettings(); err != nil {
		return nil, err
	}
	signals := make(chan os.Signal, 8)
	signal.Notify(signals, append(platformSignals(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT)...)
	go func() {
		for s := range signals {
			d.handle(s)
		}
	}()
	d.set(running)
	return d, nil
}

func (d *device) handle(s os.Signal) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	switch s {
	case os.Interrupt: // it is for whatever runs, and must never end the process
	case syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT:
		if d.applied == editing {
			_, _ = io.WriteString(d.out, "\n")
		}
		d.apply(original)
		os.Exit(128 + int(s.(syscall.Signal)))
	default:
		d.handlePlatform(s)
	}
}

func (d *device) set(m mode) {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.wanted = m
	d.apply(m)
}

// apply has the terminal mark pastes in every mode of ours. Its failures are
// ignored: a terminal that is gone fails the next read.
func (d *device) apply(m mode) {
	if m == d.applied {
		return
	}
	if m == original {
		_, _ = io.WriteString(d.out, "\x1b[?2004l")
	}
	d.writeSettings(m)
	if d.applied == original {
		_, _ = io.WriteString(d.out, "\x1b[?2004h")
	}
	d.applied = m
}
