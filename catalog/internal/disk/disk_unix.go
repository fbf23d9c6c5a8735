//go:build unix

package disk

import (
	"errors"
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// Free returns the bytes that an ordinary user may still write to the file system of dir.
func Free(dir string) (uint64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	return stat.Bavail * uint64(stat.Bsize), err
}

// DataEnd returns where the hole that ends a sparse file begins.
func DataEnd(file *os.File) (end int64, err error) {
	for {
		data, err := file.Seek(end, unix.SEEK_DATA)
		if errors.Is(err, unix.ENXIO) {
			return end, nil
		} else if err != nil {
			return 0, err
		}
		if end, err = file.Seek(data, unix.SEEK_HOLE); err != nil {
			return 0, err
		}
	}
}

// allocated leaves out the holes of a sparse file.
func allocated(info fs.FileInfo) uint64 {
	return uint64(min(info.Size(), 512*info.Sys().(*syscall.Stat_t).Blocks))
}
