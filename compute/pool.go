package compute

import "hplus/catalog"

// pool runs tasks, of which a fixed number compute at a time. One that waits for the disk lets another run.
type pool struct {
	store
	tasks chan func() // long enough that no core waits while the next field's ledger is read
	cores chan struct{}
}

// newPool starts the workers, which end when tasks is closed.
func newPool(s store, cores int) *pool {
	p := &pool{store: s, tasks: make(chan func(), 16*cores), cores: make(chan struct{}, cores)}
	for range 2 * cores {
		go func() {
			for task := range p.tasks {
				p.cores <- struct{}{}
				task()
				<-p.cores
			}
		}()
	}
	return p
}

// Put is the store's Put for a running task.
func (p *pool) Put(records ...catalog.Record) error {
	<-p.cores
	defer func() { p.cores <- struct{}{} }()
	return p.store.Put(records...)
}
