package store

import (
	"sync/atomic"

	"hplus/catalog/internal/layout"
)

const (
	mappedLimit = 32 << 20 // resident bytes of mapped files, beyond those at the last release
	faultAround = 64 << 10 // what the kernel maps, at least, around a byte that is read
	meterStep   = 512 << 10
)

// meter keeps the value logs from counting as the memory of the process, as all that is written
// or read through a map would. It adds up an estimate, and at each meterStep asks the kernel.
type meter struct {
	dir            string
	base, estimate atomic.Int64
}

func (m *meter) add(bytes int) {
	total := m.estimate.Add(int64(bytes))
	if total/meterStep != (total-int64(bytes))/meterStep && layout.Resident()-m.base.Load() > mappedLimit {
		m.release()
	}
}

func (m *meter) release() {
	layout.Release(m.dir)
	m.base.Store(layout.Resident())
}
