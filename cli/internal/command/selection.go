package command

import (
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"hplus/catalog"
	"hplus/cli/internal/conductors"
	"hplus/compute"
	"hplus/index"
)

// selection is the flags that choose several fields, together with the arguments.
type selection struct {
	family  compute.Family
	files   []string
	column  string
	fixedBy []uint64
}

func declareSelection(flags *pflag.FlagSet) *selection {
	sel := &selection{family: compute.FamilyAll}
	flags.Var(choiceValue("F", &sel.family, compute.FamilyPQ, compute.FamilyPrime, compute.FamilyAll),
		"family", "keep the conductors of one kind: pq, prime or all (the default)")
	flags.Var(repeated(fileValue, &sel.files), "from", "read conductors from a list or a table; - is standard input")
	flags.Var(textValue("COLUMN", &sel.column), "column", "the column of that table: its heading, its number, or all")
	return sel
}

func declareFixedBy(flags *pflag.FlagSet, target *[]uint64) {
	flags.Var(residuesValue(target), "fixed-by", "the subfield that these residues fix")
}

// conductors gives the chosen conductors in ascending order, or nil if none are named.
func (sel *selection) conductors(s *session, args []string) ([]uint64, error) {
	if sel.column != "" && len(sel.files) == 0 {
		return nil, usagef("--column needs a file: give --from FILE")
	}
	if len(args)+len(sel.files) == 0 {
		return nil, nil
	}
	list, err := abandonable(s.ctx, func() ([]uint64, error) {
		var set conductors.Set
		if err := set.AddArguments(args); err != nil {
			return nil, err
		}
		for _, path := range sel.files {
			if err := sel.addFile(s, &set, path); err != nil {
				return nil, err
			}
		}
		return set.List(sel.family), nil
	})
	switch {
	case err != nil || len(list) > 0:
		return list, usage(err)
	case sel.family != compute.FamilyAll:
		return nil, usagef("no conductor given is of the family %s: give others, or leave out --family", sel.family)
	}
	return nil, usagef("%q holds no conductor, as a range skips N ≡ 2 mod 4: name N alone, or widen the range", strings.Join(args, " "))
}

func (sel *selection) addFile(s *session, set *conductors.Set, path string) error {
	if err := checkInputs([]string{path}, "a file of conductors"); err != nil {
		return err
	}
	file, err := openInput(path)
	if err != nil {
		return err
	}
	defer file.Close()
	note := func(message string) { s.notef("%s: %s", inputName(path), message) }
	if err := set.AddFile(file, sel.column, note); err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	return nil
}

// required is conductors for a command that needs some.
func (sel *selection) required(s *session, args []string) ([]uint64, error) {
	list, err := sel.conductors(s, args)
	if err == nil && list == nil {
		return nil, usagef("the conductors are missing: give some, such as 321,469 or 1..2000, or --from FILE")
	}
	return list, err
}

// orStored stands in for conductors that were not named, if only a family is wanted: those of it
// that have results.
func (sel *selection) orStored(named []uint64, reader catalog.Reader) ([]uint64, error) {
	if named != nil || sel.family == compute.FamilyAll {
		return named, nil
	}
	list := []uint64{} // not nil, which would choose all
	for record, err := range reader.Find(index.Query{Kind: string(compute.KindResult)}) {
		if err != nil {
			return nil, err
		}
		if n := record.Labels.Conductor; !contains(list, n) && sel.family.Contains(n) {
			list = append(list, n)
		}
	}
	return list, nil
}

// fields names the chosen field of each conductor.
func (sel *selection) fields(list []uint64) []compute.Field {
	fields := make([]compute.Field, len(list))
	for i, n := range list {
		fields[i] = compute.Field{Conductor: n, FixedBy: sel.fixedBy}
	}
	return fields
}
