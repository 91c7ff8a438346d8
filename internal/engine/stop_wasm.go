package engine

// pollsPerTurn makes a turn of runFast last a millisecond or so.
const pollsPerTurn = 2_000

// A stopFlag makes runFast return. In WebAssembly no other goroutine can run
// to set it, so it sets itself now and then, and the context is asked. That also
// lets a browser switch to optimised code, which it does only at a call.
type stopFlag struct{ polls int }

func (f *stopFlag) Load() bool {
	f.polls--
	return f.polls < 0
}

func (f *stopFlag) Store(set bool) {
	if f.polls = pollsPerTurn; set {
		f.polls = 0
	}
}

func (f *stopFlag) Swap(set bool) bool {
	was := f.polls < 0
	f.Store(set)
	return was
}
