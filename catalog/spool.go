package catalog

import (
	"os"

	"hplus/catalog/internal/store"
)

// newSpool makes a temporary file in the catalogue.
func (c *Catalog) newSpool() (*os.File, error) {
	spool, err := os.CreateTemp(c.dir, "import-*")
	if err == nil {
		_ = os.Remove(spool.Name()) // now, where the system allows it, so that a kill leaves nothing
	}
	return spool, err
}

func removeSpool(spool *os.File) {
	spool.Close()
	_ = os.Remove(spool.Name())
}

// spoolWriter writes to a file without eating into the store's reserve.
type spoolWriter struct {
	file  *os.File
	store *store.Store
}

func (w spoolWriter) Write(p []byte) (int, error) {
	if err := w.store.Need(uint64(len(p))); err != nil {
		return 0, err
	}
	return w.file.Write(p)
}
