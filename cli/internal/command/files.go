package command

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"hplus/cli/internal/atomicfile"
)

// isStandard reports whether a file name stands for standard input or output.
func isStandard(path string) bool { return path == "" || path == "-" }

// checkOutput refuses an output that cannot be written, before the work for it is done.
func checkOutput(path string) error {
	if isStandard(path) {
		return nil
	}
	return usage(atomicfile.Check(path))
}

// writeOutput fills standard output, or a file that appears only when it is complete.
func (s *session) writeOutput(path string, fill func(io.Writer) error) error {
	if isStandard(path) {
		return fill(s.out)
	}
	return atomicfile.Write(path, fill)
}

// checkInputs refuses a list of files that is empty or names something that is no file.
func checkInputs(paths []string, wanted string) error {
	if len(paths) == 0 {
		return usagef("the file is missing: name %s", wanted)
	}
	for _, path := range paths {
		if path == "-" {
			continue
		}
		info, err := os.Stat(path)
		if err != nil {
			return cannotRead(path, err)
		}
		if info.IsDir() {
			return usagef("cannot read %q: it is a folder; name %s", path, wanted)
		}
	}
	return nil
}

// openInput opens a file that the user named, or standard input for "-".
func openInput(path string) (*os.File, error) {
	if path == "-" {
		return os.Stdin, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, cannotRead(path, err)
	}
	return file, nil
}

func cannotRead(path string, err error) error {
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return usagef("cannot read %q: %w; name a file, or - for standard input", path, err)
}

func inputName(path string) string {
	if path == "-" {
		return "standard input"
	}
	return path
}
