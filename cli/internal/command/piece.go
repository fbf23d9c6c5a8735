package command

import (
	"bytes"
	"io"

	"hplus/catalog"
	"hplus/cli/internal/render"
	"hplus/compute"
)

type piece interface {
	compute.Frobenius | compute.Ideal | compute.Annihilator | compute.Proof
}

// pieceKeys are what a piece's line has beside the piece.
type pieceKeys struct {
	identityKeys
	*compute.Bound
	Record catalog.RecipeID `json:"record,omitzero"`
}

// subjectOf identifies a piece's field, and reads the bound of an ideal or annihilator from the open catalogue.
func subjectOf[T piece](s *session, value T) (subject render.Subject, err error) {
	var ring compute.Ring
	switch value := any(value).(type) {
	case compute.Frobenius:
		ring.Field = value.Field
	case compute.Proof:
		ring.Field = value.Field
	case compute.Ideal:
		ring = value.Ring
	case compute.Annihilator:
		ring = value.Ring
	}
	if subject.Identity, err = s.identify(ring.Field); err != nil || ring.M == 0 {
		return subject, err
	}
	bound, found, err := compute.BoundOf(s.ctx, s.store, ring)
	if found {
		subject.Bound = &bound
	}
	return subject, err
}

// showPiece prints a piece that was just computed.
func showPiece[T piece](s *session, value T, forPeople func(io.Writer, T, render.Subject)) error {
	subject, err := subjectOf(s, value)
	if err != nil {
		return err
	}
	if s.json {
		return writePiece(s.out, value, subject, catalog.RecipeID{})
	}
	forPeople(s.text, value, subject)
	return s.outputError()
}

// writePiece prints one JSON object with the keys of a piece, of its subject, and of its record unless that is zero.
func writePiece[T piece](w io.Writer, value T, subject render.Subject, record catalog.RecipeID) error {
	var own, more bytes.Buffer
	if err := writeJSON(&own, value); err != nil {
		return err
	}
	if err := writeJSON(&more, pieceKeys{keysOf(subject.Identity), subject.Bound, record}); err != nil {
		return err
	}
	if more.String() != "{}\n" {
		own.Truncate(own.Len() - len("}\n"))
		own.WriteString("," + more.String()[1:])
	}
	_, err := own.WriteTo(w)
	return err
}
