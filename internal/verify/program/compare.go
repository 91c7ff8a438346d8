package program

import (
	"context"
	"errors"
	"math"

	"pl0i/internal/pcode"
)

// A listing that takes so many more steps than the program's own code does not end.
const (
	slowest    = 50
	spareSteps = 100_000
)

// A Comparison is how far a listing did what its program does.
type Comparison struct {
	Same   bool
	Agreed int // values
	// Want and Got are the first values that differ. The Text of one is
	// empty if its run ended there, and its Line is where.
	Want, Got Value
	// ProgramErr and ListingErr are how the runs ended, if they did.
	ProgramErr, ListingErr error
	// Listing is the listing's run, which can give more values.
	Listing *Run
}

// Compare runs p and a listing side by side, up to their first difference. If
// p fails, the listing must fail there too. Its error is that of ctx.
func (p *Program) Compare(ctx context.Context, listing *pcode.Program, input *Input, watch Watch) (Comparison, error) {
	own := Start(p.Code, input, watch, math.MaxInt)
	c := Comparison{Listing: Start(listing, input, watch, 0)}
	for ; ; c.Agreed++ {
		want, wanted := own.Next(ctx)
		c.Listing.Limit = slowest*own.Steps + spareSteps
		got, came := c.Listing.Next(ctx)
		if ctx.Err() != nil {
			if c.Listing.Steps < 2*own.Steps+spareSteps {
				return c, context.Cause(ctx)
			}
			c.Listing.Err = ErrEndless // time ran out before the steps did
		}
		if c.Want, c.Got = want, got; !wanted {
			c.Want.Line, c.ProgramErr = own.Line(), own.Err
		}
		if !came {
			c.Got.Line, c.ListingErr = c.Listing.Line(), c.Listing.Err
		}
		if !wanted && !came {
			c.Same = (c.ProgramErr == nil) == (c.ListingErr == nil) && !errors.Is(c.ListingErr, ErrEndless)
			return c, nil
		}
		if want.Text != got.Text {
			return c, nil
		}
	}
}

// Prints reports whether p prints anything before it ends. Its error is that of ctx.
func (p *Program) Prints(ctx context.Context, input *Input) (bool, error) {
	_, prints := Start(p.Code, input, Watch{}, math.MaxInt).Next(ctx)
	return prints, context.Cause(ctx)
}
