package engine

import (
	"context"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pl0i/internal/runtime/heap"
	"pl0i/internal/typed"
)

const hotLoop = "var i, s; begin for i := 1 to 9999 do s := s + i; ! s end."

func TestOnlyHotCodeBecomesNative(t *testing.T) {
	needNative(t)
	s := newTrial(Adaptive, DefaultLimit)
	assert.Equal(t, "5050\n", s.enter(t, strings.Replace(hotLoop, "9999", "100", 1)))
	assert.Nil(t, s.native.image)
	assert.Equal(t, "49995000\n", s.enter(t, hotLoop))
	assert.NotNil(t, s.entry.native.unit)

	s.SetBackend(Register)
	assert.Equal(t, "49995000\n", s.enter(t, hotLoop))
	assert.Nil(t, s.native.image)
}

func TestALoopGetsHotThoughItsCalleeAloneDoesNotPay(t *testing.T) {
	needNative(t)
	s := newTrial(Adaptive, DefaultLimit)
	assert.Equal(t, "80000\n", s.enter(t, "var i, n; procedure p; n := n + 1; begin for i := 1 to 20000 do begin p(); p(); p(); p() end; ! n end."))
	assert.NotNil(t, s.entry.native.unit)
}

func TestASystemThatRefusesGetsThePortableEngine(t *testing.T) {
	s := newTrial(Native, DefaultLimit)
	entry := s.check(t, hotLoop)
	_, err := s.translateEntry(entry.Source, entry.Body.Body)
	require.NoError(t, err)
	s.native.refused, s.ctx = true, t.Context() // as it shows when code first gets hot
	require.NoError(t, s.run())
	require.NoError(t, s.output.Flush())
	assert.Equal(t, "49995000\n", s.out.String())
	assert.Nil(t, s.native.image)
}

func TestErrorsInsideNativeCallsNameEveryFrame(t *testing.T) {
	needNative(t)
	for want, text := range map[string]string{
		"the call depth passed the limit": "procedure p; call p; call p.",
		"999999\n":                        "function f(n: integer): integer; if n = 0 then return 0 else return f(n - 1) + 1; ! f(999999).",
		"division by zero: 1 / 0": `var i; function g(n: integer): integer; return 1 div n;
			function f(n: integer): integer; var a: array[1..40] of integer; return g(n) + f(n - 1); for i := 1 to 2 do ! f(7).`,
		"it needs a number above zero": "function f(n: integer): real; if n > 9 then return f(n - 1) else return ln(n) + f(n - 1); ! f(30).",
		"in use as a var parameter": `type l = ^integer; var p: l; i: integer; procedure q(var v); begin v := v + 1; if v = 70 then dispose(p) end;
			begin new(p); for i := 1 to 99 do q(p^) end.`,
	} {
		assert.Contains(t, agree(t, text, 500), want)
	}
}

func TestEveryFitGivesTheSameAddresses(t *testing.T) {
	needNative(t)
	const text = `type small = ^integer; row = array[1..3] of integer; large = ^row; var s: array[0..6] of small; l: array[0..4] of large; i: integer;
		begin for i := 0 to 30000 do begin
			if s[i mod 7] <> nil then dispose(s[i mod 7]); if l[i mod 5] <> nil then dispose(l[i mod 5]);
			new(l[i mod 5]); new(s[i mod 7]); l[i mod 5]^[3] := i end; ! s, l; ! l[0]^ end.`
	for _, fit := range []heap.Fit{heap.Quick, heap.First, heap.Next} {
		portable, native := newTrial(Register, DefaultLimit), newTrial(Native, DefaultLimit)
		portable.heap.SetFit(fit)
		native.heap.SetFit(fit)
		assert.Equal(t, portable.enter(t, text), native.enter(t, text))
		assert.Equal(t, portable.heap.Headers, native.heap.Headers)
		assert.Equal(t, portable.heap.State, native.heap.State)
	}
}

func TestUndoKeepsOnlyThePagesThatNativeCodeChanged(t *testing.T) {
	needNative(t)
	s := newTrial(Native, DefaultLimit)
	s.enter(t, "var i, n; a: array[1..50000] of integer; big: array[1..500000] of integer; begin n := 3; for i := 1 to 50000 do a[i] := 1 end.")
	s.Commit()
	s.enter(t, "for i := 1 to n do begin a[i] := 2; big[i * 1000] := 2 end.")
	assert.Len(t, s.saved, 5, "one page each for i and a, and three of big")
	s.Rollback()
	assert.Equal(t, "1 1 0\n", s.enter(t, "! a[1], a[50000], big[2000]."))
}

func TestCodeMakesWayForTheProgram(t *testing.T) {
	needNative(t)
	const text = "type l = ^n; n = record next: l end; var p, q: l; count: integer; while true do begin new(q); q^.next := p; p := q; count := count + 1 end."
	portable, native := newTrial(Register, 64<<10), newTrial(Native, 64<<10)
	assert.Equal(t, portable.enter(t, text), native.enter(t, text))
	assert.Equal(t, portable.Value(portable.globals.Exact("count")).Cells, native.Value(native.globals.Exact("count")).Cells)

	tight := newTrial(Native, 1<<10)
	assert.Equal(t, "49995000\n", tight.enter(t, hotLoop))
	assert.Nil(t, tight.native.image, "the code alone would pass the limit")
}

func TestTheCodeOfPastEntriesIsFreed(t *testing.T) {
	needNative(t)
	s := newTrial(Native, DefaultLimit)
	defer s.Forget()
	entry, most := s.check(t, hotLoop), 0
	for range 1000 {
		s.transcript(t.Context(), entry)
		most = max(most, s.native.image.Bytes())
	}
	assert.Less(t, most, leastWaste)
	assert.Greater(t, 1000*s.entry.native.unit.Bytes, 2*leastWaste, "too little code to tell")
}

// codeMappings counts the executable memory that is no file, and fails if any is writable too.
func codeMappings(t *testing.T) int {
	maps, err := os.ReadFile("/proc/self/maps")
	require.NoError(t, err)
	assert.NotRegexp(t, ` .wx. `, string(maps))
	return len(regexp.MustCompile(`(?m) r-xp 00000000 00:00 0 *$`).FindAll(maps, -1))
}

func TestCodeIsNeverWritableAndGoesWithItsMachine(t *testing.T) {
	needNative(t)
	gone := func() bool { runtime.GC(); return codeMappings(t) == 0 }
	require.Eventually(t, gone, time.Minute, time.Millisecond, "the machines of other tests")
	s := newTrial(Native, DefaultLimit)
	s.enter(t, hotLoop)
	assert.Equal(t, 1, codeMappings(t))
	s.Forget()
	assert.Equal(t, 0, codeMappings(t))
	s.enter(t, hotLoop)
	assert.Equal(t, 1, codeMappings(t))
	runtime.KeepAlive(s)
	assert.Eventually(t, gone, time.Minute, time.Millisecond)
}

// An entry here ends only when it is interrupted, and that is done only after
// two whole collections. So the test hangs if native code holds up either.
func TestSessionsRunAtOnceUnderCollectionAndInterrupts(t *testing.T) {
	needNative(t)
	const declarations = `type l = ^n; n = record v: integer; next: l end; var p: l; i, s: integer; a: array[1..300000] of integer;
		function fib(k: integer): integer; if k < 2 then return k else return fib(k - 1) + fib(k - 2);
		procedure clear; var big: array[1..100000] of integer; big[1] := 1;
		begin new(p); p^.v := 7 end.`
	endless := []string{
		"while true do s := 1 - s.", "s := fib(90).", "while true do call clear.",
		"while true do for i := 1 to 300000 do begin a[i] := i; dispose(p); new(p) end.",
	}
	for _, processors := range []int{4, 1} {
		t.Run(fmt.Sprint(processors, " processors"), func(t *testing.T) {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
			var collections atomic.Int64
			var sessions, collector sync.WaitGroup
			collecting, stop := context.WithCancel(t.Context())
			collector.Go(func() {
				for ; collecting.Err() == nil; collections.Add(1) {
					runtime.GC()
				}
			})
			for _, text := range endless {
				s := newTrial(Native, DefaultLimit)
				s.enter(t, declarations)
				entries := []*typed.Entry{s.check(t, text), s.check(t, "! fib(20), p^.v, a[5], s.")}
				sessions.Go(func() { s.interrupt(t, entries[0], entries[1], &collections) })
			}
			sessions.Wait()
			stop()
			collector.Wait()
		})
	}
}

func (s *trial) interrupt(t *testing.T, endless, after *typed.Entry, collections *atomic.Int64) {
	for range 2 {
		ctx, cancel := context.WithCancel(t.Context())
		go func() {
			for until := collections.Load() + 2; collections.Load() < until; {
				time.Sleep(time.Millisecond)
			}
			cancel()
		}()
		assert.Contains(t, s.transcript(ctx, endless), "canceled")
		s.Rollback()
		assert.Equal(t, "6765 7 0 0\n", s.transcript(t.Context(), after))
	}
}
