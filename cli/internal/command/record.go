package command

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"hplus/catalog"
	"hplus/cli/internal/render"
	"hplus/index"
)

// recordLine is a record in the chain that "query record" shows.
type recordLine struct {
	Record catalog.RecipeID `json:"record"`
	Depth  int              `json:"depth"`  // 0 for the record asked about, 1 for those that it came from, …
	Stored bool             `json:"stored"` // a source may be absent, as after a dump of results alone
	*recordContent
}

type recordContent struct {
	Content   catalog.ContentID  `json:"content"`
	Recipe    catalog.Recipe     `json:"recipe"`
	Labels    index.Labels       `json:"labels"`
	From      []catalog.RecipeID `json:"from"`
	Body      json.RawMessage    `json:"body,omitempty"`
	BlobBytes int                `json:"blob_bytes"`
}

func showRecord(s *session, args []string) error {
	if len(args) != 1 {
		return usagef("query record needs one hash, or its first digits: hplus query ideals 469 shows some")
	}
	reader, err := s.openReader()
	if err != nil {
		return err
	}
	matches, err := reader.Lookup(args[0])
	switch {
	case errors.Is(err, catalog.ErrBadHash):
		return usage(err)
	case err != nil:
		return err
	case len(matches) == 0:
		return fmt.Errorf("no stored record has a hash that starts with %s", args[0])
	case len(matches) > 1:
		return usagef("several hashes start with %s: give more digits, as in %.16s", args[0], matches[0].Recipe.ID())
	}
	return (&chain{s, reader, map[catalog.RecipeID]bool{}}).show(matches[0].Recipe.ID(), 0)
}

// chain walks from a record to its sources, depth first, and shows each once.
type chain struct {
	*session
	reader catalog.Reader
	seen   map[catalog.RecipeID]bool
}

func (c *chain) show(id catalog.RecipeID, depth int) error {
	if c.seen[id] {
		return nil
	}
	c.seen[id] = true
	record, stored, err := c.reader.Get(id)
	if err != nil {
		return err
	}
	line := recordLine{Record: id, Depth: depth, Stored: stored}
	if stored {
		from := append([]catalog.RecipeID{}, record.From...)
		line.recordContent = &recordContent{record.ContentID(), record.Recipe, record.Labels, from, record.Body, len(record.Blob)}
	}
	err = show(c.session, line, func(w io.Writer, _ recordLine) {
		switch {
		case depth == 0:
			render.Record(w, record)
		case stored:
			render.Source(w, depth, id, &record)
		default:
			render.Source(w, depth, id, nil)
		}
	})
	for _, source := range record.From {
		if err == nil {
			err = c.show(source, depth+1)
		}
	}
	return err
}
