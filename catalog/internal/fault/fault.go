// Package fault holds the errors that the layers of the catalogue share.
package fault

import (
	"errors"
	"fmt"
)

// The causes that callers tell apart. Package catalog documents them.
var (
	ErrDamaged    = errors.New("the catalogue is damaged")
	ErrDiskFull   = errors.New("the disk is nearly full")
	ErrNotCatalog = errors.New("not a catalogue")
	ErrFormat     = errors.New("unknown format")
	ErrBadDump    = errors.New("the dump is refused")
)

// Damaged returns an ErrDamaged that gives the cause and the way out.
func Damaged(format string, args ...any) error {
	return &Damage{fmt.Sprintf(format, args...)}
}

// Damage is an ErrDamaged with its cause.
type Damage struct{ Cause string }

func (d *Damage) Error() string {
	return fmt.Sprintf("%v: %s; run `hplus check --repair`", ErrDamaged, d.Cause)
}

func (d *Damage) Unwrap() error { return ErrDamaged }
