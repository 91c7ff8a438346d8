package eval_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"time"

	"pl0i/eval"
)

// A grader runs a student's program on an input, and reads what it left behind.
func Example() {
	session := eval.New(eval.Options{Input: strings.NewReader("84 36"), Output: os.Stdout, MaxMemory: 64 << 20})
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()

	err := session.Eval(ctx, `
		var a, b;
		begin
		  ? a; ? b;
		  while a # b do if a > b then a := a - b else b := b - a;
		  ! a
		end.`)
	fmt.Println("error:", err)

	a, _ := session.Variable("a")
	n, _ := a.Int()
	fmt.Println("right:", n == 12)
	// Output:
	// 12
	// error: <nil>
	// right: true
}

func ExampleDiagnostics() {
	err := eval.New(eval.Options{}).Eval(context.Background(), "var count;\nbegin cuont := 1; count := 0.5 end.")
	for _, d := range eval.Diagnostics(err) {
		fmt.Println(d.Line, d.Column, d.Kind)
	}
	// Output:
	// 2 7 name
	// 2 28 type
}
