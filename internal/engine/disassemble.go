package engine

import (
	"fmt"
	"strings"
)

func (in instruction) String() string {
	return strings.NewReplacer(
		"A", fmt.Sprint("r", in.a), "B", fmt.Sprint("r", in.b), "C", fmt.Sprint("r", in.c),
		"X", fmt.Sprint(in.x), "Y", fmt.Sprint(in.y), "K", fmt.Sprint(in.k), "F", fmt.Sprint(toFloat(in.k)),
	).Replace(meanings[in.op])
}

// String lists the routine's code, each instruction beside the source it came from.
func (r *routine) String() string {
	var out strings.Builder
	for pc, in := range r.code {
		fmt.Fprintf(&out, "%3d  %-36s ; %s\n", pc, in, r.source.Excerpt(r.sites[pc].span, 36))
	}
	return out.String()
}
