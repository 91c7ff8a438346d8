package quads

import "slices"

// reuseTemporaries gives each temporary the lowest number that is free from
// its first row to its last.
func (c *Code) reuseTemporaries() {
	c.storeResults()
	ending := map[int][]int{}
	for temporary, row := range c.lastUses() {
		ending[row] = append(ending[row], temporary)
	}
	numbers, count := map[int]int{}, 0
	var free []int
	release := func(row int, except int) {
		for _, temporary := range ending[row] {
			if temporary != except && numbers[temporary] != 0 {
				at, _ := slices.BinarySearch(free, numbers[temporary])
				free = slices.Insert(free, at, numbers[temporary])
				delete(numbers, temporary)
			}
		}
	}
	for i := range c.quads {
		q := &c.quads[i]
		for _, o := range q.reads() {
			o.temporary = numbers[o.temporary]
		}
		if result := q.result.temporary; result != 0 && q.sets() {
			release(i, result) // a row may put its result in an argument that it is the last to read
			if numbers[result] == 0 {
				if len(free) == 0 {
					count++
					free = append(free, count)
				}
				numbers[result], free = free[0], free[1:]
			}
			q.result.temporary = numbers[result]
		}
		release(i, 0)
	}
}

// storeResults has a row put its result straight into the variable that the next row copies it to.
func (c *Code) storeResults() {
	readers, kept := c.readers(), c.quads[:0]
	for _, q := range c.quads {
		last := len(kept) - 1
		if q.op == becomes && q.result.variable != nil && readers[q.first.temporary] == 1 && q.first.temporary != 0 && last >= 0 && kept[last].sets() && kept[last].result == q.first {
			kept[last].result = q.result
			continue
		}
		kept = append(kept, q)
	}
	c.quads = kept
}

// lastUses returns the last row in which each temporary must keep its value.
// If it is set before a loop and read inside, that is the loop's last row.
func (c *Code) lastUses() map[int]int {
	type loop struct{ top, bottom int }
	var open []loop
	ends, first, last := c.loopEnds(), map[int]int{}, map[int]int{}
	for i, q := range c.quads {
		for len(open) > 0 && open[len(open)-1].bottom < i {
			open = open[:len(open)-1]
		}
		if bottom, loops := ends[q.result.label]; loops && q.op == mark {
			open = append(open, loop{i, bottom})
		}
		for _, o := range [...]operand{q.first, q.second, q.result} {
			if o.temporary == 0 {
				continue
			}
			if _, seen := first[o.temporary]; !seen {
				first[o.temporary] = i
			}
			end := i
			if outermost := slices.IndexFunc(open, func(l loop) bool { return l.top > first[o.temporary] }); outermost >= 0 {
				end = open[outermost].bottom
			}
			if o.addressOf || q.wanted { // it may be read with no row that names it
				end = len(c.quads)
			}
			last[o.temporary] = max(last[o.temporary], end)
		}
	}
	return last
}
