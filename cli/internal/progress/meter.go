// Package progress shows how far long work has come: a bar on a terminal, occasional lines elsewhere.
package progress

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"hplus/compute"
)

const (
	barDelay      = 300 * time.Millisecond // shorter work shows nothing
	firstLine     = 5 * time.Second        // the pause between plain lines starts here, and doubles
	slowestLine   = 10 * time.Minute       // up to this
	barSteps      = 1000
	leastForGuess = 0.01 // the share of the work below which the time left is not estimated
)

// Meter reports the progress of one run.
type Meter struct {
	screen *Screen
	began  time.Time
	stop   chan struct{}
	shown  sync.WaitGroup

	mutex sync.Mutex
	state compute.Progress
}

// Start begins to report on the screen, until Stop.
func Start(screen *Screen) *Meter {
	m := &Meter{screen: screen, began: time.Now(), stop: make(chan struct{})}
	if term.IsTerminal(int(screen.file.Fd())) && os.Getenv("TERM") != "dumb" {
		m.shown.Go(m.showBar)
	} else {
		m.shown.Go(m.showLines)
	}
	return m
}

// Update records the engine's latest word.
func (m *Meter) Update(state compute.Progress) {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	m.state = state
}

// Stop ends the report and removes the bar.
func (m *Meter) Stop() {
	close(m.stop)
	m.shown.Wait()
}

// stopped waits for the end of the run, or at most for the pause.
func (m *Meter) stopped(pause time.Duration) bool {
	select {
	case <-m.stop:
		return true
	case <-time.After(pause):
		return false
	}
}

func (m *Meter) showLines() {
	for pause := firstLine; !m.stopped(pause); pause = min(2*pause, slowestLine) {
		fmt.Fprintln(m.screen, describe(m.latest(), time.Since(m.began)))
	}
}

func (m *Meter) showBar() {
	if m.stopped(barDelay) {
		return
	}
	container := mpb.New(mpb.WithConsoleWriter(&barLine{screen: m.screen}))
	// The total is one step out of reach, so that the bar stays until the run ends.
	bar := container.New(barSteps+1, mpb.BarStyle().Lbound("[").Filler("=").Tip(">").Padding(" ").Rbound("]"),
		mpb.BarWidth(32),
		mpb.AppendDecorators(decor.Any(func(decor.Statistics) string { return describe(m.latest(), time.Since(m.began)) })))
	for ok := true; ok; ok = !m.stopped(barDelay / 3) {
		bar.SetCurrent(int64(share(m.latest()) * barSteps))
	}
	container.Shutdown()
	m.screen.draw(nil)
}

func (m *Meter) latest() compute.Progress {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.state
}

func share(state compute.Progress) float64 {
	if state.Work <= 0 {
		return 0
	}
	return min(state.WorkDone/state.Work, 1)
}

// describe gives a line such as "42%, 120 of 396 fields, 1m10s left".
func describe(state compute.Progress, elapsed time.Duration) string {
	done := share(state)
	text := fmt.Sprintf("%d%%", int(100*done))
	if state.Work == 0 { // work whose size is not known
		text = "working"
	}
	if state.Fields > 1 {
		text += fmt.Sprintf(", %d of %d fields", state.FieldsDone, state.Fields)
	}
	if done < leastForGuess && elapsed < time.Minute || done == 0 || done == 1 {
		return fmt.Sprintf("%s, %s so far", text, elapsed.Round(time.Second))
	}
	const longest = 100 * 365 * 24 * time.Hour
	left := time.Duration(min(float64(elapsed)*(1-done)/done, float64(longest)))
	return fmt.Sprintf("%s, %s left", text, max(left.Round(time.Second), time.Second))
}
