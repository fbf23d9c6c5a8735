package store

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"hplus/catalog/internal/disk"
)

// salvagePrefix starts the name of a retired store whose records have yet to move to the new one.
const salvagePrefix = "badger-salvage-"

// Sieve makes an item of a content, and says whether to keep it.
type Sieve func(hash Hash, content []byte) (item Item, keep bool)

// Interrupted reports whether a Rewrite in root awaits Resume.
func Interrupted(root string) bool { return len(retired(root)) > 0 }

func retired(root string) []string {
	entries, _ := os.ReadDir(root)
	var dirs []string
	for _, entry := range entries {
		if entry.IsDir() && strings.HasPrefix(entry.Name(), salvagePrefix) {
			dirs = append(dirs, filepath.Join(root, entry.Name()))
		}
	}
	return dirs
}

// Rewrite builds the closed store in root anew from the sound frames in its value logs. It
// reads no other file, and so works whatever the damage. The old logs shrink as the new ones
// grow, so it needs little space. If it is interrupted, nothing is lost and Resume carries on.
func Rewrite(ctx context.Context, root string, sieve Sieve) error {
	if err := disk.Need(root, flushMargin+batchBytes); err != nil {
		return err
	}
	if current := filepath.Join(root, Name); exists(current) {
		target := current
		for n := 1; exists(target); n++ {
			target = filepath.Join(root, fmt.Sprint(salvagePrefix, n))
		}
		if err := os.Rename(current, target); err != nil {
			return err
		}
		disk.SyncDir(root)
	}
	return Resume(ctx, root, sieve)
}

// Resume moves what is left in retired stores to the current one.
func Resume(ctx context.Context, root string, sieve Sieve) (err error) {
	var logs []string
	for _, dir := range retired(root) {
		entries, err := os.ReadDir(dir)
		if err != nil {
			return err
		}
		for _, entry := range entries {
			if path := filepath.Join(dir, entry.Name()); filepath.Ext(path) == ".vlog" {
				logs = append(logs, path)
			} else if err := os.RemoveAll(path); err != nil {
				return err
			}
		}
	}
	s, err := Open(root, Writing, 0)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.Close()) }()
	s.spare = 0
	disk.SyncDir(root)
	var buffer []byte
	for _, path := range logs {
		if buffer, err = readLog(path, buffer); err != nil {
			return err
		}
		if err := s.drain(ctx, path, sift(buffer, sieve)); err != nil {
			return err
		}
	}
	for _, dir := range retired(root) {
		if err := os.Remove(dir); err != nil {
			return err
		}
	}
	return nil
}

func readLog(path string, buffer []byte) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	size := min(info.Size(), 3*MaxContent) // no log that we write is longer
	buffer = slices.Grow(buffer[:0], int(size))[:size]
	_, err = io.ReadFull(file, buffer)
	return buffer, err
}

// survivors are the items to keep of one log, and where the frame of each starts.
type survivors struct {
	items   []Item
	offsets []int
}

func sift(log []byte, sieve Sieve) (kept survivors) {
	for offset := 0; ; {
		skip := bytes.Index(log[offset:], []byte(frameMagic))
		if skip < 0 {
			return kept
		}
		offset += skip
		hash, content, ok := unframe(log[offset:])
		if !ok {
			offset++
			continue
		}
		if item, keep := sieve(hash, content); keep {
			kept.items, kept.offsets = append(kept.items, item), append(kept.offsets, offset)
		}
		offset += frameHeader + len(content)
	}
}

// drain moves the survivors of a log from its end backwards, and cuts off what is safely moved.
func (s *Store) drain(ctx context.Context, path string, kept survivors) error {
	for end := len(kept.items); end > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		start, size := end, 0
		for ; start > 0 && size < batchBytes/2; start-- {
			size += len(kept.items[start-1].Content) + Overhead
		}
		if _, err := s.Put(kept.items[start:end]); err != nil {
			return err
		}
		if err := s.Sync(); err != nil {
			return err
		}
		if err := os.Truncate(path, int64(kept.offsets[start])); err != nil {
			return err
		}
		end = start
	}
	return os.Remove(path)
}
