package command

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"

	"hplus/catalog"
	"hplus/cli/internal/progress"
	"hplus/cli/internal/render"
	"hplus/compute"
)

// session is one run of the program.
type session struct {
	globals
	ctx    context.Context
	began  time.Time
	out    *bufio.Writer // remembers a write error until finish
	screen *progress.Screen
	// text and notes are out and screen for what people read: on a terminal, lines break at words.
	text, notes io.Writer

	// What the command has opened, for finish to close.
	store     catalog.Reader
	writer    *catalog.Catalog // the store, if it is held for writing
	engine    *compute.Engine
	meter     *progress.Meter
	statsFile string
}

func newSession() *session {
	screen := progress.NewScreen(os.Stderr)
	s := &session{ctx: interruptible(), began: time.Now(), out: bufio.NewWriter(screen.Beside(os.Stdout)), screen: screen}
	s.text, s.notes = render.Wrapper(s.out, columns(os.Stdout)), render.Wrapper(screen, columns(os.Stderr))
	return s
}

// columns returns the width of a terminal, or 0 for any other file.
func columns(file *os.File) int {
	width, _, err := term.GetSize(int(file.Fd()))
	if err != nil || width < 20 {
		return 0
	}
	return width
}

// finish ends the run in the same way whatever its outcome, and gives the first error.
func (s *session) finish(err error) error {
	if s.meter != nil {
		s.meter.Stop()
	}
	err = cmp.Or(err, s.out.Flush())
	if s.store != nil {
		if closing := s.store.Close(); closing != nil && err != nil {
			s.warn(closing.Error())
		} else {
			err = cmp.Or(err, closing)
		}
	}
	if errors.Is(err, compute.ErrInput) {
		return err
	}
	return cmp.Or(err, s.reportWork(err == nil))
}

// warn says what must be known even with --quiet.
func (s *session) warn(message string) { fmt.Fprintln(s.notes, "hplus:", message) }

// notef says on standard error what --quiet may leave out.
func (s *session) notef(format string, args ...any) {
	if !s.quiet {
		fmt.Fprintf(s.notes, format+"\n", args...)
	}
}

// show prints a value as a line of JSON, or else for people.
func show[T any](s *session, value T, forPeople func(io.Writer, T)) error {
	if s.json {
		return writeJSON(s.out, value)
	}
	forPeople(s.text, value)
	return s.outputError()
}

// outputError gives the first error in writing to standard output.
func (s *session) outputError() error {
	_, err := s.out.Write(nil)
	return err
}

func writeJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func (s *session) catalogOptions() catalog.Options { return catalog.Options{Warn: s.warn} }

// openWriter takes the catalogue for this run alone, and creates it on first use.
func (s *session) openWriter() (*catalog.Catalog, error) {
	if s.writer != nil {
		return s.writer, nil
	}
	dir, err := s.catalogDir()
	if err != nil {
		return nil, err
	}
	store, err := catalog.Open(dir, s.catalogOptions())
	if err != nil {
		return nil, err
	}
	s.store, s.writer = store, store
	return store, nil
}

// openReader opens the catalogue for look-ups, also while another run holds it.
func (s *session) openReader() (catalog.Reader, error) {
	dir, err := s.catalogDir()
	if err != nil {
		return nil, err
	}
	reader, err := catalog.OpenReader(dir, s.catalogOptions())
	if err != nil {
		return nil, err
	}
	s.store = reader
	return reader, nil
}

// startEngine opens the catalogue for computing, and points the options at this run's jobs and meter.
func (s *session) startEngine(options *compute.Options) (*compute.Engine, error) {
	store, err := s.openWriter()
	if err != nil {
		return nil, err
	}
	s.engine = compute.New(store)
	options.Jobs, options.Progress = s.jobs, s.startMeter()
	return s.engine, nil
}

// startMeter begins to show that work is going on, and gives the receiver of its progress, if any.
func (s *session) startMeter() func(compute.Progress) {
	if s.quiet {
		return nil
	}
	if s.meter == nil {
		s.meter = progress.Start(s.screen)
	}
	return s.meter.Update
}
