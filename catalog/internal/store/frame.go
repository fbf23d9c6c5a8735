package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
)

// Hash is a SHA-256 hash.
type Hash = [sha256.Size]byte

// A frame is how a content is stored: magic, length (4 bytes, big-endian), hash, content.
const (
	frameMagic  = "\xffhplus\x00\x01"
	frameHeader = len(frameMagic) + 4 + sha256.Size
)

func appendFrame(data []byte, hash Hash, content []byte) []byte {
	data = binary.BigEndian.AppendUint32(append(data, frameMagic...), uint32(len(content)))
	return append(append(data, hash[:]...), content...)
}

// unframe reads the frame at the start of data, and checks its hash.
func unframe(data []byte) (hash Hash, content []byte, ok bool) {
	if len(data) < frameHeader || !bytes.HasPrefix(data, []byte(frameMagic)) {
		return hash, nil, false
	}
	size := binary.BigEndian.Uint32(data[len(frameMagic):])
	if size > MaxContent || int(size) > len(data)-frameHeader {
		return hash, nil, false
	}
	hash, content = Hash(data[len(frameMagic)+4:]), data[frameHeader:frameHeader+int(size)]
	return hash, content, sha256.Sum256(content) == hash
}

// The keys beside the indexes are a tag and the first half of a hash. Reading checks the whole.
const (
	pointerTag = 'r' // recipe → hash of the content
	contentTag = 'h' // hash of the content → frame
	keyHash    = sha256.Size / 2
)

func key(tag byte, hash []byte) []byte { return append([]byte{tag}, hash[:keyHash]...) }
