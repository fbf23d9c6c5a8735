package store

import (
	"fmt"
	"os"
	"runtime"
	"sync/atomic"
)

const (
	mappedLimit = 48 << 20 // resident bytes of mapped files, beyond those at opening
	faultAround = 64 << 10 // what the kernel maps, at least, around a byte that is read
	meterStep   = 512 << 10
)

// meter tracks how much of Badger's mapped files is resident. It adds up an estimate, and at
// each meterStep asks the kernel, where it can.
type meter struct {
	base, estimate atomic.Int64
	over           atomic.Bool
}

func (m *meter) reset() {
	m.base.Store(residentFileBytes())
	m.estimate.Store(0)
	m.over.Store(false)
}

func (m *meter) add(bytes int) {
	total := m.estimate.Add(int64(bytes))
	if total/meterStep == (total-int64(bytes))/meterStep {
		return
	}
	if resident := residentFileBytes(); resident > 0 {
		total = resident - m.base.Load()
	}
	if total > mappedLimit {
		m.over.Store(true)
	}
}

func (m *meter) full() bool { return m.over.Load() }

// residentFileBytes returns the resident part of all files that the process maps, or 0.
func residentFileBytes() int64 {
	if runtime.GOOS != "linux" {
		return 0
	}
	var size, resident, shared int64
	text, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(text), &size, &resident, &shared)
	return shared * int64(os.Getpagesize())
}
