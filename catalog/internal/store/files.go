package store

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/table"

	"hplus/catalog/internal/disk"
	"hplus/catalog/internal/fault"
)

const (
	openFile    = "OPEN"    // ours: there from opening for writing until a clean close
	discardFile = "DISCARD" // statistics for Badger's garbage collector, which we never run
	logHeader   = 20        // bytes before the entries of a .vlog or .mem file; zeros are valid
)

// files is what inspect finds in a store's folder.
type files struct {
	dir        string
	crashed    bool
	stubs      []string // logs too short for their header
	lastLog    uint64   // the number of the last value log
	lastUsed   bool     // whether it has entries
	tables     *tables
	tableBytes uint64
	levelZero  int
}

// NeedsRecovery reports whether the store in root must be opened for writing before it can be read.
func NeedsRecovery(root string) bool {
	dir := filepath.Join(root, Name)
	return Interrupted(root) || crashed(dir) || !exists(filepath.Join(dir, badger.ManifestFilename))
}

// crashed reports whether a store was not closed cleanly.
func crashed(dir string) bool {
	memtables, _ := fs.Glob(os.DirFS(dir), "*.mem")
	return len(memtables) > 0 || exists(filepath.Join(dir, openFile))
}

// Exists reports whether root has a store, or the remains of one.
func Exists(root string) bool {
	return exists(filepath.Join(root, Name, badger.ManifestFilename)) || Interrupted(root)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// inspect finds the damage that would make Badger panic, or silently forget tables, on opening.
func inspect(dir string) (*files, error) {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	f := &files{dir: dir, crashed: crashed(dir), tables: &tables{dir: dir}}
	var present []uint64
	for _, entry := range entries {
		info, err := entry.Info()
		if err != nil {
			return nil, err
		}
		stem, extension, _ := strings.Cut(entry.Name(), ".")
		number, _ := strconv.ParseUint(stem, 10, 64)
		switch extension {
		case "sst":
			present = append(present, number)
			f.tableBytes += uint64(info.Size())
		case "vlog", "mem":
			if info.Size() < logHeader {
				f.stubs = append(f.stubs, entry.Name())
			}
			if extension == "vlog" && number > f.lastLog {
				f.lastLog, f.lastUsed = number, info.Size() > logHeader
			}
		}
	}
	if len(f.stubs) > 0 && !f.crashed {
		return nil, fault.Damaged("%s is cut short", filepath.Join(dir, f.stubs[0]))
	}
	return f, f.readManifest(present)
}

// readManifest holds the manifest against the tables that are present, and checks their ends.
func (f *files) readManifest(present []uint64) error {
	path := filepath.Join(f.dir, badger.ManifestFilename)
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		if len(present) > 0 || f.lastLog > 0 {
			return fault.Damaged("%s is missing", path)
		}
		return nil
	} else if err != nil {
		return err
	}
	defer file.Close()
	manifest, _, err := badger.ReplayManifestFile(file, 0, badger.Options{})
	if err != nil {
		return fault.Damaged("%s is unreadable", path)
	}
	for _, id := range present {
		// A crash can leave an unfinished table. Otherwise the manifest has lost its tail.
		if _, listed := manifest.Tables[id]; !listed && !f.crashed {
			return fault.Damaged("%s does not list %s", path, table.IDToFilename(id))
		}
	}
	for id, listed := range manifest.Tables {
		if listed.Level == 0 {
			f.levelZero++
		}
		if err := f.tables.add(id); err != nil {
			return err
		}
	}
	return nil
}

// prepare readies the folder for Badger to open for writing.
func (f *files) prepare() error {
	if err := os.MkdirAll(f.dir, 0o777); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(f.dir, openFile), nil, 0o666); err != nil {
		return err
	}
	if err := os.RemoveAll(filepath.Join(f.dir, discardFile)); err != nil {
		return err
	}
	// Badger refuses the empty logs that a crash leaves, but accepts a bare header.
	bare := f.stubs
	// Badger scans the last value log, and cuts it at the first bad entry. That is slow, and a
	// flipped byte would take the later records with it, so we give it an empty one. A torn
	// entry does no harm: no key points to it.
	if f.lastUsed && (!f.crashed || trimLog(filepath.Join(f.dir, logName(f.lastLog))) == nil) {
		bare = append(bare, logName(f.lastLog+1))
	}
	for _, name := range bare {
		if err := os.WriteFile(filepath.Join(f.dir, name), make([]byte, logHeader), 0o666); err != nil {
			return err
		}
	}
	return nil
}

func logName(number uint64) string { return fmt.Sprintf("%06d.vlog", number) }

// trimLog cuts the unused end off a value log that was not closed.
func trimLog(path string) error {
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	end, err := disk.DataEnd(file)
	if err != nil {
		return err
	}
	// The system allocates in large pages, so zeros may precede the hole.
	for chunk, used := make([]byte, 64<<10), 0; end > 0 && used == 0; {
		start := max(end-int64(len(chunk)), 0)
		if _, err := file.ReadAt(chunk[:end-start], start); err != nil {
			return err
		}
		used = len(bytes.TrimRight(chunk[:end-start], "\x00"))
		end = start + int64(used)
	}
	if end <= logHeader {
		return file.Truncate(logHeader)
	}
	return file.Truncate(end + 3) // the last entry's checksum may end in zeros
}
