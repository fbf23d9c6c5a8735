package certificate

import (
	"context"
	"fmt"
)

// Limits on what a certificate may hold or demand. docs/certificate.md lists them.
const (
	maxBytes      = 32 << 20
	maxConductor  = 10_000_000
	maxDegree     = 500_000
	maxL          = 1 << 31
	maxNumber     = 1<<53 - 1 // the largest integer that every JSON reader keeps exactly
	maxDigits     = 40_000    // of a coordinate
	maxGenerators = 256       // in one fixed_by
	maxPrimes     = 1024
	maxRadicals   = 4096
	maxPrecision  = 1 << 17 // bits
	maxSteps      = 1 << 41 // a step is one entry of a row operation, at most about a nanosecond
	maxMemory     = 2 << 30 // bytes
)

// The price of other operations, in steps.
const (
	wordSteps = 16  // a modular multiplication with a table look-up
	ballSteps = 256 // an operation on short balls
)

// budget meters one check. When the context ends or a limit is passed, it unwinds the check to Verify
// with an abort, so that no unfinished result is ever used.
type budget struct {
	ctx                  context.Context
	steps, polled, bytes float64
}

// abort is the panic that Verify turns back into its error.
type abort struct{ error }

// refuse ends the check because the certificate demands too much.
func refuse(format string, arguments ...any) {
	panic(abort{fmt.Errorf("too large to check: "+format, arguments...)})
}

// expect refuses a task before it starts, if its steps would pass the limit.
func (b *budget) expect(task string, steps float64) {
	if b.steps+steps > maxSteps {
		refuse("%s would bring the work to %.1e steps, and the limit is %.1e", task, b.steps+steps, float64(maxSteps))
	}
}

// spend counts steps, and looks at the context about once a millisecond.
func (b *budget) spend(steps int) {
	if b.steps += float64(steps); b.steps-b.polled < 1<<20 {
		return
	}
	b.polled = b.steps
	b.expect("going on", 0)
	if err := b.ctx.Err(); err != nil {
		panic(abort{err})
	}
}

// borrow refuses a task before it starts, if the memory that it needs for a while would pass the limit.
func (b *budget) borrow(task string, bytes float64) {
	if b.bytes+bytes > maxMemory {
		refuse("%s would bring the memory to %.0f MiB, and the limit is %d MiB", task, (b.bytes+bytes)/(1<<20), maxMemory>>20)
	}
}

// keep counts memory that stays in use until the check ends.
func (b *budget) keep(task string, bytes float64) {
	b.borrow(task, bytes)
	b.bytes += bytes
}
