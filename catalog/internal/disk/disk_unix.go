//go:build unix

package disk

import (
	"io/fs"
	"syscall"

	"golang.org/x/sys/unix"
)

// Free returns the bytes that an ordinary user may still write to the file system of dir.
func Free(dir string) (uint64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	return stat.Bavail * uint64(stat.Bsize), err
}

// allocated leaves out the holes of a sparse file.
func allocated(info fs.FileInfo) uint64 {
	return uint64(min(info.Size(), 512*info.Sys().(*syscall.Stat_t).Blocks))
}
