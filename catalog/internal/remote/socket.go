// Package remote lets other processes read a store through its holder, over a Unix socket.
// Requests are JSON, and answers, which carry binary contents, are gob.
package remote

import (
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
)

// The socket lies in a folder that only its owner can enter.
const (
	localDir   = "run"
	tempPrefix = "hplus-run-"
	socketName = "socket-1" // the number is the version of the protocol
)

// Listen makes a socket in the catalogue dir. Where that fails, as it does for a path beyond
// about 100 bytes, it makes one in a temporary folder.
func Listen(dir string) (*Server, error) {
	listener, err := listenIn(filepath.Join(dir, localDir), os.Mkdir(filepath.Join(dir, localDir), 0o700))
	if err == nil {
		return &Server{Address: filepath.Join(localDir, socketName), listener: listener}, nil
	}
	for _, parent := range []string{os.TempDir(), "/tmp"} {
		parent, _ = filepath.Abs(parent)
		if listener, err = listenIn(os.MkdirTemp(parent, tempPrefix)); err == nil {
			return &Server{Address: listener.Addr().String(), listener: listener}, nil
		}
	}
	return nil, err
}

// listenIn listens in a folder that was just made, unless making it failed.
func listenIn(private string, mkdirErr error) (net.Listener, error) {
	if mkdirErr != nil {
		return nil, mkdirErr
	}
	path := filepath.Join(private, socketName)
	listener, err := net.Listen("unix", path)
	if err != nil {
		_ = os.Remove(private)
		return nil, err
	}
	if err := os.Chmod(path, 0o600); err != nil {
		return nil, errors.Join(err, listener.Close(), os.Remove(private))
	}
	return listener, nil
}

// Remove clears away the socket of a holder that has gone.
func Remove(dir, address string) {
	folders := []string{filepath.Join(dir, localDir)}
	if private := filepath.Dir(address); strings.HasPrefix(filepath.Base(private), tempPrefix) {
		// A copy of a catalogue in use names a socket that is still alive.
		if client, err := Dial(dir, address); err == nil {
			client.Close()
		} else {
			folders = append(folders, private)
		}
	}
	for _, private := range folders {
		path := filepath.Join(private, socketName)
		if info, err := os.Lstat(path); err == nil && info.Mode()&(fs.ModeSocket|fs.ModeIrregular) != 0 {
			_ = os.Remove(path)
		}
		_ = os.Remove(private)
	}
}
