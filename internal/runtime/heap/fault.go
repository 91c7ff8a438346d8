package heap

import (
	"fmt"
	"slices"

	"pl0i/internal/text/diag"
	"pl0i/internal/text/source"
	"pl0i/internal/typed/types"
)

// A Fault is a runtime error with advice, and with notes on the block that it is about.
type Fault struct {
	Message, Hint string
	Notes         []diag.Note
}

func (f *Fault) Error() string { return f.Message }

// Explain adds the hint and the notes to the diagnostic that was made of f.
func (f *Fault) Explain(d *diag.Diagnostic) {
	d.Hint, d.Notes = f.Hint, slices.Concat(d.Notes, f.Notes)
}

// MemoryHint is the advice for a heap that has passed the memory limit.
const MemoryHint = `":heap leaks" lists the blocks that nothing points to; --max-memory sets the limit`

// Misuse says why pointer cannot be followed or freed. Written is its source text.
func (h *Heap) Misuse(pointer int64, written string) *Fault {
	name := `"` + written + `"`
	switch {
	case pointer == 0:
		return &Fault{Message: name + " is nil", Hint: `give it a block first, with "new" or a constructor, or test it against nil`}
	case h.Holds(pointer):
		return &Fault{name + " points to a block that is in use as a var parameter", "free it after that call has returned", h.Notes(pointer)}
	}
	return &Fault{name + " points to a block that was already freed", "set a pointer to nil when its block is freed", h.Notes(pointer)}
}

// BadCast says that the live object at pointer is not of the class wanted.
func (h *Heap) BadCast(pointer int64, wanted string) *Fault {
	return &Fault{fmt.Sprintf("a %s is not a %s", h.SiteOf(pointer).Referent.Name, wanted), `test it first with "is"`, h.Notes(pointer)}
}

// Inactive says that field belongs to a variant of choice that the value of its
// tag does not select. Pointer is 0, or points into the live block that holds the record.
func (h *Heap) Inactive(pointer int64, choice *types.Choice, field string, tag int64) *Fault {
	for pointer != 0 && h.Headers[Address(pointer)].Generation == 0 {
		pointer--
	}
	hint := fmt.Sprintf("%s says which fields the record has now", source.Quote(choice.Tag.Name))
	return &Fault{choice.Inactive(field, tag), hint, h.Notes(pointer)}
}

// Abstract says that the method name, such as "TShape.area", was called but has no body.
func Abstract(name string) *Fault {
	return &Fault{Message: source.Quote(name) + " is abstract", Hint: "override it in a descendant, and make an object of that class"}
}

// Notes say where the block at pointer was made and freed, as far as that is still known.
func (h *Heap) Notes(pointer int64) []diag.Note {
	if h.Holds(pointer) {
		return []diag.Note{h.SiteOf(pointer).note("allocated")}
	}
	for _, block := range slices.Backward(h.remembered()) {
		if block.Pointer == pointer {
			return []diag.Note{h.Sites[block.Made].note("allocated"), h.Sites[block.Killed].note("freed")}
		}
	}
	return nil
}

func (s *Site) note(what string) diag.Note { return diag.Note{Message: what + " at " + s.Place()} }
