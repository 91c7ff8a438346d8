package engine

// A Backend says what runs a machine's instructions.
type Backend uint8

// The back ends. Where there is no native code, all three are Register.
const (
	// Adaptive, the default, turns code into the processor's own once it is hot.
	Adaptive Backend = iota
	// Register is the portable loop alone.
	Register
	// Native turns all code into the processor's own before it runs.
	Native
)

// nativeState is what a machine keeps for native code.
type nativeState struct{}

// nativeRoutine is what a routine keeps for native code.
type nativeRoutine struct{}

// SetBackend chooses the back end for the entries that follow.
func (m *Machine) SetBackend(Backend) {}

// runQuickly is runFast, with native code where there is some.
func (m *Machine) runQuickly(in *instruction) *instruction { return m.runFast(in) }

// watch is told of each routine that has been linked.
func (m *Machine) watch(*routine) {}

// leaveNative ends a run.
func (m *Machine) leaveNative() {}

// dropNative frees all native code.
func (m *Machine) dropNative() {}
