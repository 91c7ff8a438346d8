package page

import (
	"context"
	"slices"

	"pl0i/history"
)

// readJournal gives the changes up to the first record that is damaged.
func readJournal(records []string) (changes []history.Change, err error) {
	for _, record := range records {
		var change history.Change
		if err := change.UnmarshalText([]byte(record)); err != nil {
			return changes, err
		}
		changes = append(changes, change)
	}
	return changes, nil
}

// standing returns the indices of the changes that were neither undone nor replaced.
func standing(changes []history.Change) (indices []int) {
	for i, change := range changes {
		for undoing := change.Effect == history.Undid; undoing && len(indices) > 0; indices = indices[:len(indices)-1] {
			undoing = changes[indices[len(indices)-1]].Effect == history.Looked
		}
		if change.Joins && len(indices) > 0 {
			indices = indices[:len(indices)-1]
		}
		if change.Effect != history.Undid {
			indices = append(indices, i)
		}
	}
	return indices
}

// sinceReset returns the standing changes from the nth last ":reset" on, or all if there are fewer.
func sinceReset(changes []history.Change, n int) []int {
	indices := standing(changes)
	for at, i := range slices.Backward(indices) {
		if isReset(changes[i]) {
			if n--; n == 0 {
				return indices[at:]
			}
		}
	}
	return indices
}

func isReset(change history.Change) bool {
	return len(change.Records) == 1 && change.Records[0].Kind == history.Reset
}

// forgettable counts the changes that a stored journal can do without, so that
// it does not grow for ever. One ":reset" can still be undone after a reload.
func forgettable(changes []history.Change) int {
	if kept := sinceReset(changes, 2); len(kept) > 0 {
		return kept[0]
	}
	return 0
}

// shareable leaves out of a journal what its author has taken back.
func shareable(_ context.Context, records []string) []string {
	changes, err := readJournal(records)
	if err != nil {
		return records
	}
	shared := []string{}
	for _, i := range sinceReset(changes, 1) {
		if change := changes[i]; !isReset(change) {
			change.Joins = false
			record, _ := change.MarshalText() // it never fails
			shared = append(shared, string(record))
		}
	}
	return shared
}
