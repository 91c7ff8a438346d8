package lineedit

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

type settings struct{ in, out uint32 }

func (d *device) readSettings() error {
	in, out := windows.Handle(d.in.Fd()), windows.Handle(d.out.Fd())
	if err := errors.Join(windows.GetConsoleMode(in, &d.found.in), windows.GetConsoleMode(out, &d.found.out)); err != nil {
		return err
	}
	return windows.SetConsoleMode(out, d.found.out|windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING) // an old console refuses
}

func (d *device) writeSettings(m mode) {
	s := d.found
	if m != original {
		s.in = s.in&^(windows.ENABLE_ECHO_INPUT|windows.ENABLE_LINE_INPUT) | windows.ENABLE_VIRTUAL_TERMINAL_INPUT | windows.ENABLE_PROCESSED_INPUT
		s.out |= windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	}
	if m == editing {
		s.in &^= windows.ENABLE_PROCESSED_INPUT
	}
	_ = windows.SetConsoleMode(windows.Handle(d.in.Fd()), s.in)
	_ = windows.SetConsoleMode(windows.Handle(d.out.Fd()), s.out)
}

// readable is never sure: a console also counts events that are no keys.
func (d *device) readable() bool { return false }

func (d *device) interrupt() { _ = windows.GenerateConsoleCtrlEvent(windows.CTRL_C_EVENT, 0) }

// Windows has no job control, and no signal for a change of size.

func platformSignals() []os.Signal         { return nil }
func (d *device) handlePlatform(os.Signal) {}
func (d *device) suspend()                 {}
