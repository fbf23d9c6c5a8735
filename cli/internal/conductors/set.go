// Package conductors reads conductors as people write them, on the command line and in files.
package conductors

import (
	"fmt"
	"slices"
	"strings"

	"hplus/compute"
)

// The limits of the input. Past them it is refused at once.
const (
	MaxCount    = 2_000_000 // numbers in one run, counting all that its ranges cover
	MaxFileSize = 64 << 20  // bytes
)

// span is an inclusive range as it was written, or one conductor.
type span struct {
	first, last uint64
	isRange     bool
}

// Set gathers conductors. The zero value is empty.
type Set struct {
	spans []span
	count uint64
}

// AddArguments adds command-line arguments: conductors, products, lists and ranges.
func (s *Set) AddArguments(args []string) error {
	for _, word := range words(normalize(strings.Join(args, " "))) {
		items, err := parseWord(word)
		if err != nil {
			return err
		}
		if err := s.add(items...); err != nil {
			return err
		}
	}
	return nil
}

func (s *Set) add(items ...span) error {
	for _, item := range items {
		s.count += item.last - item.first + 1
	}
	if s.count > MaxCount {
		return fmt.Errorf("more than %d conductors in one run: split the range into several runs", MaxCount)
	}
	s.spans = append(s.spans, items...)
	return nil
}

// List gives the conductors of the family, ascending and without repeats. N ≡ 2 mod 4 has the field
// of N/2, so a range skips it, and named alone it becomes N/2.
func (s *Set) List(family compute.Family) []uint64 {
	var list []uint64
	for _, item := range s.spans {
		for n := item.first; n <= item.last; n++ {
			switch {
			case n%4 != 2:
				list = append(list, n)
			case !item.isRange:
				list = append(list, n/2)
			}
		}
	}
	slices.Sort(list)
	return slices.DeleteFunc(slices.Compact(list), func(n uint64) bool { return !family.Contains(n) })
}

// One reads arguments that name a single conductor.
func One(args []string) (uint64, error) {
	var s Set
	if err := s.AddArguments(args); err != nil {
		return 0, err
	}
	switch {
	case len(s.spans) == 0:
		return 0, fmt.Errorf("the conductor is missing: %s", hint)
	case len(s.spans) > 1 || s.spans[0].isRange:
		return 0, fmt.Errorf("%s names several conductors: give one, such as 469, or use hplus sweep", quote(strings.Join(args, " ")))
	}
	return s.spans[0].first, nil
}

// Describe writes ascending conductors in the syntax of the arguments, with ranges for runs.
func Describe(list []uint64) []string {
	var items []string
	for len(list) > 0 {
		run := 1
		for run < len(list) && list[run] == successor(list[run-1]) {
			run++
		}
		if run < 3 {
			run = 1
			items = append(items, fmt.Sprint(list[0]))
		} else {
			items = append(items, fmt.Sprintf("%d..%d", list[0], list[run-1]))
		}
		list = list[run:]
	}
	return items
}

func successor(n uint64) uint64 {
	if n%4 == 1 {
		return n + 2
	}
	return n + 1
}
