package engine

import (
	"fmt"
	"strings"
)

func (in *instruction) String() string {
	right, rightReal := fmt.Sprint(in.k), fmt.Sprint(toFloat(in.k))
	if in.c != zero {
		right, rightReal = fmt.Sprint("r", in.c), fmt.Sprint("r", in.c)
	}
	text := strings.NewReplacer(
		"A", fmt.Sprint("r", in.a), "B", fmt.Sprint("r", in.b), "V", right, "F", rightReal,
		"X", fmt.Sprint(in.x), "Y", fmt.Sprint(in.y), "E", fmt.Sprintf("(r%d - %d < %d)", in.i, in.low, in.x),
	).Replace(meanings[in.op])
	switch {
	case in.op > opJump:
		return fmt.Sprintf("%s ? %d : %d", text, in.target.pc, in.next.pc)
	case in.next != nil && in.next.pc != in.pc+1:
		return fmt.Sprintf("%s, then %d", text, in.next.pc)
	}
	return text
}

// String lists the routine's code beside its source. A "+" marks an
// instruction that is fused with the next.
func (r *routine) String() string {
	var out strings.Builder
	for pc := range r.code {
		in, mark := &r.code[pc], ' '
		if in.dispatch != in.op {
			mark = '+'
		}
		fmt.Fprintf(&out, "%2d %c %-36s ; %s\n", pc, mark, in, r.source.Excerpt(r.sites[pc].span, 24))
	}
	return out.String()
}
