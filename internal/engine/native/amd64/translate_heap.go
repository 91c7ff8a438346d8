package amd64

import (
	"unsafe"

	"pl0i/internal/engine/native"
	"pl0i/internal/runtime/heap"
)

// Offsets in a heap.Header and a heap.Site.
const (
	headerSize       = int64(unsafe.Sizeof(heap.Header{}))
	headerGeneration = int64(unsafe.Offsetof(heap.Header{}.Generation))
	headerSite       = int64(unsafe.Offsetof(heap.Header{}.Site))
	headerPins       = int64(unsafe.Offsetof(heap.Header{}.Pins))

	siteNumber = int64(unsafe.Offsetof(heap.Site{}.Number))
	siteList   = int64(unsafe.Offsetof(heap.Site{}.List))
	siteSize   = int64(unsafe.Offsetof(heap.Site{}.Size))
	siteClass  = int64(unsafe.Offsetof(heap.Site{}.Class))
)

var _ = [1]struct{}{}[headerSize-12] // header multiplies by 3 and by 4

// heapFields are those of the native.HeapContext.
type heapFields struct {
	cells, headers, guarded, sites, lists, listCount, freed, freedCount, freedRoom, top, limit, generation, rover operand
}

func theHeap() heapFields {
	var h native.HeapContext
	of := func(offset uintptr) operand { return field(unsafe.Offsetof(native.Context{}.Heap) + offset) }
	return heapFields{
		of(unsafe.Offsetof(h.Cells)).named("the heap"), of(unsafe.Offsetof(h.Headers)).named("the blocks' headers"),
		of(unsafe.Offsetof(h.Guarded)).named("the heap's pages"), of(unsafe.Offsetof(h.Sites)),
		of(unsafe.Offsetof(h.Lists)), of(unsafe.Offsetof(h.ListCount)),
		of(unsafe.Offsetof(h.Freed)), of(unsafe.Offsetof(h.FreedCount)), of(unsafe.Offsetof(h.FreedRoom)),
		of(unsafe.Offsetof(h.Top)), of(unsafe.Offsetof(h.Limit)), of(unsafe.Offsetof(h.Generation)), of(unsafe.Offsetof(h.Rover)),
	}
}

// heapAddress puts the low half of a pointer, plus offset, in RAX.
func (g *generator) heapAddress(pointer operand, offset int64) {
	if pointer = g.held(pointer, rax); offset == 0 {
		g.op(mov|narrow, rax.operand(), pointer)
	} else {
		g.op(lea|narrow, rax.operand(), at(pointer.base, offset).named(pointer.name))
	}
}

// header returns a field of the header at the address in RAX. It takes RDX and index.
func (g *generator) header(index register, offset int64) operand {
	g.op(lea, index.operand(), indexed(rax, rax, 1, 0))
	g.move(rdx.operand(), theHeap().headers)
	return indexed(rdx, index, 2, offset)
}

// checkPointer compares the pointer's high half with the generation of the block at its low half.
func (g *generator) checkPointer() {
	if g.in.Safe {
		return
	}
	pointer := g.read(g.in.Index)
	g.heapAddress(pointer, 0)
	g.op(mov|narrow, rax.operand(), g.header(rax, headerGeneration).named("its generation"))
	g.move(rdx.operand(), pointer)
	g.op(shr, rdx.operand(), constant(32))
	g.op(cmp, rax.operand(), rdx.operand())
	g.failIf(equal.not(), "if it is nil or freed")
}

// heapCell returns the cell at pointer plus offset. It takes RAX and RDX.
func (g *generator) heapCell(pointer operand, offset int64) operand {
	g.heapAddress(pointer, offset)
	g.move(rdx.operand(), theHeap().cells)
	return indexed(rdx, rax, 3, 0).named(g.cellName())
}

// testHeapPage sets "not equal" if the page of an address is guarded. It takes RDX.
func (g *generator) testHeapPage(address register) {
	g.move(rdx.operand(), address.operand())
	g.op(shr, rdx.operand(), constant(heap.PageBits))
	g.op(add, rdx.operand(), theHeap().guarded)
	g.op(cmpByte, at(rdx, 0), constant(0))
}

// preserveHeap has Go save the page of the address in RAX, if it must.
func (g *generator) preserveHeap() {
	g.testHeapPage(rax)
	g.jump(equal.not(), g.aside(func() {
		g.move(rdx.operand(), rax.operand())
		g.op(shr, rdx.operand(), constant(heap.PageBits))
		g.exit(native.HeapGuarded, g.labels[g.retry])
	}), ifGuarded)
}

func (g *generator) storeOnHeap(pointer operand, offset int64, value operand) {
	g.heapAddress(pointer, offset)
	g.preserveHeap()
	if value.kind != inRegister && (value.kind != isConstant || !fits32(value.value)) {
		value = g.held(value, xmm15) // as both scratch integers are taken
	}
	g.move(rdx.operand(), theHeap().cells)
	g.move(indexed(rdx, rax, 3, 0).named(g.cellName()), value)
}

func (g *generator) pin() {
	g.checkPointer()
	g.heapAddress(g.read(g.in.Index), 0)
	g.preserveHeap()
	g.op(add|narrow, g.header(rax, headerPins).named(`its count of "var" parameters`), constant(g.in.Offset))
}

// lookUpClass puts in RAX what the instruction's table has for a class.
func (g *generator) lookUpClass(class operand) {
	g.move(rax.operand(), class)
	g.op(cmp, rax.operand(), constant(native.MostClasses))
	g.failIf(below.not(), "if the table is too short")
	g.op(lea, rdx.operand(), image(g.Classes(g.in)).named("a table of the classes"))
	g.move(rax.operand(), indexed(rdx, rax, 3, 0))
	g.op(test, rax.operand(), rax.operand())
	g.failIf(equal, "if Go must first fill it in")
}

func (g *generator) allocate() {
	g.quickly(g.Runtime.New, "new", func() { g.give(rax.operand()) })
}

func (g *generator) dispose() {
	g.checkPointer()
	g.move(rax.operand(), g.read(g.in.Index))
	g.quickly(g.Runtime.Dispose, "dispose", func() {})
}

// quickly calls a subroutine with the site's number in RDX. If that gives 0, Go does the step.
func (g *generator) quickly(subroutine native.Address, name string, then func()) {
	done := g.newLabel()
	g.move(rdx.operand().named("this place in the source"), constant(g.in.Offset))
	g.call(g.labelAt(subroutine), name)
	g.op(test, rax.operand(), rax.operand())
	g.jump(equal, g.aside(func() { g.help(); g.jump(always, done) }), "if it is not the usual case")
	then()
	g.bind(done)
}

// subroutine emits body, which may use four more registers, and gives 0 by going to refuse.
func (g *generator) subroutine(body func(refuse label)) native.Address {
	g.align(32)
	start, saved := g.here(), [...]register{rcx, rbx, rsi, rdi}
	leave := func() {
		for i := range saved {
			g.unary(pop, saved[len(saved)-1-i].operand())
		}
		g.plain(ret)
	}
	for _, r := range saved {
		g.unary(push, r.operand())
	}
	refuse := g.newLabel()
	body(refuse)
	leave()
	g.bind(refuse)
	g.move(rax.operand(), constant(0))
	leave()
	return start
}

// quickNew is heap.QuickNew. It takes a site's number in RDX, and gives a pointer.
func (g *generator) quickNew(refuse label) {
	const address, site, list, end = rax, rsi, rcx, rbx
	h, scratch, found, onTop := theHeap(), rdx.operand(), g.newLabel(), g.newLabel()
	g.move(site.operand(), h.sites)
	g.move(site.operand(), indexed(site, rdx, 3, 0))
	g.op(mov|narrow, list.operand(), at(site, siteList))
	g.op(cmp, list.operand(), h.listCount)
	g.jump(below.not(), refuse)
	g.op(cmp, h.generation, constant(heap.MaxGeneration))
	g.jump(equal, refuse)
	g.move(scratch, h.lists)
	g.op(lea, list.operand(), indexed(rdx, list, 2, 0))
	g.op(mov|narrow, address.operand(), at(list, 0))
	g.move(end.operand(), at(site, siteSize))
	g.op(test, address.operand(), address.operand())
	g.jump(equal, onTop)

	g.testHeapPage(address)
	g.jump(equal.not(), refuse)
	g.op(mov|narrow, scratch, g.header(rdi, headerSite))
	g.op(mov|narrow, at(list, 0), scratch)
	g.op(add, end.operand(), address.operand())
	g.jump(always, found)

	g.bind(onTop)
	g.move(address.operand(), h.top)
	g.op(add, end.operand(), address.operand())
	g.op(cmp, end.operand(), h.limit)
	g.jump(greater, refuse)
	g.testHeapPage(address)
	g.jump(equal.not(), refuse)
	g.move(h.top, end.operand())

	g.bind(found)
	g.move(h.rover, end.operand())
	generation := rcx.operand()
	g.move(generation, h.generation)
	g.unary(inc, generation)
	g.move(h.generation, generation)
	g.op(mov|narrow, g.header(rdi, headerGeneration), generation)
	g.op(mov|narrow, rbx.operand(), at(site, siteNumber))
	g.op(mov|narrow, indexed(rdx, rdi, 2, headerSite), rbx.operand()) // no hole has pins
	g.move(scratch, h.cells)
	g.moveThrough(rbx, indexed(rdx, address, 3, 0), at(site, siteClass))
	g.op(shl, generation, constant(32))
	g.op(or, address.operand(), generation)
}

// quickFree is heap.QuickFree. It takes a live pointer in RAX and a site's number in RDX.
func (g *generator) quickFree(refuse label) {
	const address, header, made, size = rax, rdi, rsi, rbx
	h, scratch, record := theHeap(), rdx.operand(), rcx
	freed := heap.Freed{}
	g.move(record.operand(), h.freedCount)
	g.op(cmp, record.operand(), h.freedRoom)
	g.jump(equal, refuse)
	g.multiplyBy(record.operand(), record.operand(), int64(unsafe.Sizeof(freed)))
	g.op(add, record.operand(), h.freed) // past the end, until the count takes it in
	g.move(at(record, int64(unsafe.Offsetof(freed.Pointer))), rax.operand())
	g.op(mov|narrow, at(record, int64(unsafe.Offsetof(freed.Killed))), scratch)
	g.heapAddress(rax.operand(), 0)
	g.op(lea, header.operand(), g.header(header, 0))
	g.op(mov|narrow, scratch, at(header, headerSite))
	g.op(mov|narrow, at(record, int64(unsafe.Offsetof(freed.Made))), scratch)
	g.move(made.operand(), h.sites)
	g.move(made.operand(), indexed(made, rdx, 3, 0))

	const list = rcx
	g.op(cmp|narrow, at(header, headerPins), constant(0))
	g.jump(equal.not(), refuse)
	g.move(size.operand(), at(made, siteSize))
	g.op(lea, scratch, at(size, -1))
	g.op(cmp, scratch, constant(1<<heap.PageBits))
	g.jump(below.not(), refuse)
	g.op(add, scratch, address.operand())
	for _, end := range [...]register{rdx, address} {
		g.testHeapPage(end)
		g.jump(equal.not(), refuse)
	}
	g.op(mov|narrow, list.operand(), at(made, siteList))
	g.op(cmp, list.operand(), h.listCount)
	g.jump(below.not(), refuse)

	g.unary(inc, h.freedCount)
	g.move(made.operand(), h.lists)
	g.op(mov|narrow, scratch, indexed(made, list, 2, 0))
	g.op(mov|narrow, at(header, headerSite), scratch)
	g.op(mov|narrow, at(header, headerGeneration), constant(0))
	g.op(mov|narrow, indexed(made, list, 2, 0), address.operand())
	g.move(scratch, h.cells)
	g.op(lea, scratch, indexed(rdx, address, 3, -8))
	again := g.labelAt(g.here())
	g.move(indexed(rdx, size, 3, 0), constant(0))
	g.op(sub, size.operand(), constant(1))
	g.jump(equal.not(), again)
}
