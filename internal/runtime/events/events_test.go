package events

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRandomWorkAgreesWithASortedList(t *testing.T) {
	type model struct {
		now     int64
		waiting []*Event[int]
	}
	random := rand.New(rand.NewPCG(1, 0))
	var q Queue[int]
	var m model
	var marks []model
	for i := range 5000 {
		switch n := random.IntN(100); {
		case n < 45:
			event, delay := &Event[int]{Handler: i}, random.Int64N(4)
			require.NoError(t, q.Post(event, delay))
			require.Equal(t, m.now+delay, event.Time)
			m.waiting = slices.SortedStableFunc(slices.Values(append(slices.Clip(m.waiting), event)), func(a, b *Event[int]) int { return cmp.Compare(a.Time, b.Time) })
		case n < 75 && len(m.waiting) > 0:
			require.Same(t, m.waiting[0], q.Take())
			m = model{m.waiting[0].Time, m.waiting[1:]}
		case n < 76:
			q.Stop()
			m.waiting = nil
		case n < 88 || len(marks) == 0:
			q.Mark()
			marks = append(marks, m)
		case n < 95:
			q.Back()
			m, marks = marks[len(marks)-1], marks[:len(marks)-1]
		case n < 98:
			q.Unmark(1)
			marks = marks[:len(marks)-1]
		default:
			q.Forget(1)
			marks = marks[1:]
		}
		require.True(t, slices.Equal(m.waiting, q.All()), "step %d", i)
		require.Equal(t, m.now, q.Now())
		require.Equal(t, int64(len(m.waiting))*Bytes(0), q.Bytes())
	}
}

func TestADelayMustGiveATime(t *testing.T) {
	var q Queue[int]
	require.ErrorContains(t, q.Post(&Event[int]{}, -1), "cannot be negative")
	require.NoError(t, q.Post(&Event[int]{}, math.MaxInt64))
	q.Take()
	require.ErrorContains(t, q.Post(&Event[int]{}, 1), "integer overflow")
	assert.Nil(t, q.Take())
}
