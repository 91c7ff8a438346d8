//go:build js && wasm

// Wasm is package page as a WebAssembly module, for web/src/workers/core.ts. That
// gives it the global object "browser", and it puts the function "receive" there.
package main

import (
	"context"
	"syscall/js"

	"pl0i/internal/page"
)

func main() {
	browser := js.Global().Get("browser")
	p := page.New(page.Browser{
		Send: func(event []byte) { browser.Call("send", string(event)) },
		Pause: func() {
			done := make(chan struct{})
			resume := js.FuncOf(func(js.Value, []js.Value) any {
				close(done)
				return nil
			})
			defer resume.Release()
			browser.Call("pause", resume)
			<-done
		},
	})
	browser.Set("receive", js.FuncOf(func(_ js.Value, args []js.Value) any {
		if err := p.Receive(context.Background(), []byte(args[0].String())); err != nil {
			panic(err) // the two sides of the protocol disagree
		}
		return nil
	}))
	select {}
}
