package command

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"hplus/catalog"
	"hplus/cli/internal/conductors"
	"hplus/compute"
	"hplus/index"
)

// selection is the flags that choose several fields, together with the arguments.
type selection struct {
	*naming
	files  []string
	column string
}

func declareSelection(flags *pflag.FlagSet) *selection {
	sel := &selection{naming: declareNaming(flags)}
	sel.Family = compute.FamilyAll
	flags.Var(choiceValue("F", &sel.Family, compute.FamilyPQ, compute.FamilyPrime, compute.FamilyAll),
		"family", "keep the conductors of one kind: pq, prime or all (the default)")
	flags.Var(repeated(fileValue, &sel.files), "from", "read conductors, or a column of polynomials, from a file; - is standard input")
	flags.Var(textValue("COLUMN", &sel.column), "column", "the column of that table: its heading, its number, or all")
	return sel
}

// fields gives the chosen fields in ascending order, or nil if none are named.
func (sel *selection) fields(s *session, args []string) ([]compute.Field, error) {
	if err := sel.check(slices.Concat(args, sel.files)); err != nil {
		return nil, err
	}
	switch {
	case sel.column != "" && len(sel.files) == 0:
		return nil, usagef("--column needs a file: give --from FILE")
	case len(args)+len(sel.files)+len(sel.generators) == 0:
		return nil, nil
	}
	list, err := abandonable(s.ctx, func() ([]compute.Field, error) { return sel.gather(s, args) })
	switch {
	case err != nil || len(list) > 0:
		return list, usage(err)
	case sel.Degree != 0 && sel.generators == nil:
		return nil, sel.noneOfDegree("one of the chosen conductors")
	case sel.Family != compute.FamilyAll:
		return nil, usagef("no conductor given is of the family %s: give others, or leave out --family", sel.Family)
	}
	return nil, usagef("%q holds no conductor, as a range skips N ≡ 2 mod 4: name N alone, or widen the range", strings.Join(args, " "))
}

func (sel *selection) gather(s *session, args []string) ([]compute.Field, error) {
	if sel.generators != nil {
		f, err := sel.compositum(s)
		if err != nil || !sel.Keeps(f.Conductor) {
			return nil, err
		}
		return []compute.Field{f}, nil
	}
	var set conductors.Set
	if err := set.AddArguments(args, s.warn); err != nil {
		return nil, err
	}
	for _, path := range sel.files {
		if err := sel.addFile(s, &set, path); err != nil {
			return nil, err
		}
	}
	return set.Fields(s.ctx, sel.Choice, s.warn)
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
	warn := func(message string) { s.warn(inputName(path) + ": " + message) }
	if err := set.AddFile(s.ctx, file, sel.column, warn); err != nil {
		return fmt.Errorf("%s: %w", inputName(path), err)
	}
	return nil
}

// required is fields for a command that needs some.
func (sel *selection) required(s *session, args []string) ([]compute.Field, error) {
	list, err := sel.fields(s, args)
	if err == nil && list == nil {
		return nil, usagef("the conductors are missing: give some, such as 321,469 or 1..2000, or --from FILE")
	}
	return list, err
}

// optional is fields for a command that otherwise takes what is stored. It gives the names under which they are stored.
func (sel *selection) optional(s *session, args []string) ([]compute.Field, error) {
	list, err := sel.fields(s, args)
	if err == nil && list == nil && sel.FixedBy != nil {
		return nil, usagef("--fixed-by needs the conductor that its residues belong to: name it")
	}
	for i, f := range list {
		if canonical, err := f.Canonical(); err == nil { // else nothing is stored of it
			list[i] = canonical
		}
	}
	return conductors.Sorted(list), err
}

// filters reports whether the flags choose among the stored fields, when none are named.
func (sel *selection) filters() bool {
	return sel.Family != compute.FamilyAll || sel.Degree != 0 || sel.Imaginary
}

// withResults gives the fields with results that the flags keep. As with conductors, --degree means the real ones unless
// --imaginary is given.
func (sel *selection) withResults(s *session, reader catalog.Reader) ([]compute.Field, error) {
	list := []compute.Field{} // not nil, which would choose all
	err := eachResult(s, reader, compute.Query{}, func(r compute.Result) error {
		isOfKind := sel.Degree == 0 && !sel.Imaginary || r.Imaginary == sel.Imaginary
		if sel.Keeps(r.Conductor) && isOfKind && (sel.Degree == 0 || sel.Degree == r.Degree) {
			list = append(list, r.Field)
		}
		return nil
	})
	return list, err
}

// withRecords gives the real fields that --family and --degree keep, of those that have one of the records.
func (sel *selection) withRecords(s *session, reader catalog.Reader, queries ...index.Query) ([]compute.Field, error) {
	fields := map[string]compute.Field{}
	for _, query := range queries {
		for record, err := range reader.Find(query) {
			if err := cmp.Or(err, s.ctx.Err()); err != nil {
				return nil, err
			}
			if f := (compute.Field{Conductor: record.Labels.Conductor, FixedBy: record.Labels.FixedBy}); sel.Keeps(f.Conductor) {
				fields[f.String()] = f
			}
		}
	}
	list := []compute.Field{} // not nil, which would choose all
	for _, f := range slices.SortedFunc(maps.Values(fields), conductors.Compare) {
		if sel.Degree != 0 {
			if id, err := s.identify(f); err != nil {
				return nil, err
			} else if id.Degree != sel.Degree {
				continue
			}
		}
		list = append(list, f)
	}
	return list, nil
}
