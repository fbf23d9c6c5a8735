package catalog

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"hplus/catalog/internal/disk"
	"hplus/catalog/internal/dump"
	"hplus/catalog/internal/store"
	"hplus/index"
)

// Selection chooses the records of a dump. A nil list chooses all.
type Selection struct {
	Kinds      []Kind
	Conductors []uint64
}

// Export implements Reader. The records are sorted by kind, conductor and recipe hash.
func (r *reader) Export(ctx context.Context, w io.Writer, s Selection) (int, error) {
	reply, err := r.source.Read(store.Request{Count: true})
	if err != nil {
		return 0, err
	}
	out, err := dump.NewWriter(w)
	if err != nil {
		return 0, err
	}
	for _, kind := range slices.Sorted(maps.Keys(reply.Counts)) {
		if s.Kinds != nil && !slices.Contains(s.Kinds, Kind(kind)) {
			continue
		}
		for record, err := range scan(r.source.Read, index.Query{Kind: kind, Conductors: s.Conductors}) {
			if err := cmp.Or(err, record.damage, ctx.Err()); err != nil {
				return 0, err
			}
			if record.Labels.Conductor == 0 {
				continue
			}
			entry := dump.Entry{Recipe: record.Recipe.ID(), Hash: record.found.Hash, Content: record.found.Content}
			if err := out.Add(entry); err != nil {
				return 0, err
			}
		}
	}
	return out.Finish()
}

// ExportFile writes a dump that appears at path only when it is complete.
// A pipe or a device at path is written to as it stands.
func ExportFile(ctx context.Context, r Reader, path string, s Selection) (records int, err error) {
	write := func(w io.Writer) error {
		records, err = r.Export(ctx, w, s)
		return err
	}
	info, statErr := os.Stat(path)
	switch {
	case statErr == nil && info.IsDir():
		return 0, fmt.Errorf("cannot write the dump: %s is a folder; name a file", path)
	case statErr == nil && !info.Mode().IsRegular():
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return 0, err
		}
		err = cmp.Or(write(file), file.Close())
		return records, err
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	err = disk.WriteWhole(path, write)
	return records, err
}
