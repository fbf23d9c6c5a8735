package certificate

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
)

// Claim is a certificate of any kind: a *Certificate, a *ClassNumber or a *Structure. Later releases may add kinds.
type Claim interface {
	// Verify returns nil only if the certificate proves its claim.
	Verify(context.Context) error
	// Marshal returns the file that ReadClaim reads.
	Marshal() []byte
	// kind is the value of the key "kind". An l-part has none.
	kind() string
}

const (
	classNumberKind = "class-number"
	structureKind   = "class-group"
)

func (*Certificate) kind() string { return "" }
func (*ClassNumber) kind() string { return classNumberKind }
func (*Structure) kind() string   { return structureKind }

// ReadClaim is Read for a certificate of any kind.
func ReadClaim(r io.Reader) (Claim, error) {
	text, kind, err := readText(r, maxClaimBytes)
	if err != nil {
		return nil, err
	}
	switch kind {
	case "":
		return parseClaim(text, parser.certificate)
	case classNumberKind:
		return parseClaim(text, parser.classNumber)
	case structureKind:
		return parseClaim(text, parser.structure)
	}
	return nil, fmt.Errorf("this release knows no certificate of kind %.40q", kind)
}

// parseClaim is parse, with a nil Claim beside an error.
func parseClaim[Body any, Pointer interface {
	*Body
	Claim
}](text []byte, read func(parser, *Body) error) (Claim, error) {
	c, err := parse(text, read)
	if err != nil {
		return nil, err
	}
	return Pointer(c), nil
}

// kindOf returns the string under the key "kind" of the object with which text begins, if there is one. The text
// may be cut off.
func kindOf(text []byte) (kind string) {
	p := parser{json.NewDecoder(bytes.NewReader(text))}
	if token, _ := p.Token(); token != json.Delim('{') {
		return ""
	}
	for key := ""; p.text(&key) == nil; {
		if key == "kind" {
			_ = p.text(&kind)
			break
		}
		if p.Decode(new(json.RawMessage)) != nil {
			break
		}
	}
	return kind
}
