package layout

import "sync"

// mapping keeps the value logs where they are while Release works. At an address that had been
// given to the heap meanwhile, it would erase memory.
var mapping sync.RWMutex

// Remapping runs a step in which Badger may unmap a value log: closing, opening or a commit.
// The step must not call Release or Remapping, which would wait for it.
func Remapping(step func() error) error {
	mapping.RLock()
	defer mapping.RUnlock()
	return step()
}
