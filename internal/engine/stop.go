//go:build !wasm

package engine

import "sync/atomic"

// A stopFlag is set by another goroutine to make runFast return.
type stopFlag = atomic.Bool
