package remote

import (
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"net"
	"sync"
	"time"

	"hplus/catalog/internal/fault"
	"hplus/catalog/internal/store"
)

// answer is a reply or an error on the wire.
type answer struct {
	Reply         store.Reply
	Damage, Error string
}

// Server answers readers.
type Server struct {
	Address string // absolute, or relative to the catalogue

	listener net.Listener
	hangUp   context.CancelFunc
	running  sync.WaitGroup
}

// Serve starts to answer from s, in the background. Until then, readers queue.
func (server *Server) Serve(s *store.Store) {
	ctx, cancel := context.WithCancel(context.Background())
	server.hangUp = cancel
	server.running.Go(func() {
		for ctx.Err() == nil {
			conn, err := server.listener.Accept()
			if errors.Is(err, net.ErrClosed) {
				return
			} else if err != nil { // out of file descriptors, for now
				time.Sleep(50 * time.Millisecond)
				continue
			}
			server.running.Go(func() {
				defer conn.Close()
				defer context.AfterFunc(ctx, func() { conn.Close() })()
				converse(conn, s)
			})
		}
	})
}

func converse(conn net.Conn, s *store.Store) {
	requests, answers := json.NewDecoder(conn), gob.NewEncoder(conn)
	for {
		var request store.Request
		if requests.Decode(&request) != nil {
			return
		}
		reply, err := s.Read(request)
		a := answer{Reply: reply}
		if damage, ok := errors.AsType[*fault.Damage](err); ok {
			a.Damage = damage.Cause
		} else if err != nil {
			a.Error = err.Error()
		}
		if answers.Encode(a) != nil {
			return
		}
	}
}

// Close hangs up on all readers, and returns once the store is no longer in use.
func (server *Server) Close() {
	server.listener.Close()
	if server.hangUp != nil {
		server.hangUp()
	}
	server.running.Wait()
}
