//go:build js && wasm

// Command wasm is the bridge between web/solver and the Go packages. It takes
// strings and bytes, gives JSON and typed arrays, and holds no mathematics.
package main

import (
	"fmt"

	"github.com/hack-pad/safejs"
)

// version is set by scripts/build.js, which gives the JavaScript the same one.
var version string

// A handler answers a call with a value for JSON.
type handler func(*session, *call) (any, error)

// files.go adds the handlers of data files.
var handlers = map[string]handler{
	"configure":   (*session).configure,
	"step":        (*session).step,
	"split":       (*session).split,
	"reset":       (*session).reset,
	"solve":       (*session).solve,
	"seek":        (*session).seek,
	"update":      (*session).update,
	"rehearse":    rehearse,
	"certificate": (*session).certificate,
	"curve":       (*session).curve,
	"inspect":     (*session).inspect,
	"judge":       (*session).judge,
	"degeneracy":  (*session).degeneracy,
	"study":       (*session).study,
	"validate":    validate,
	"options":     options,
	"catalog":     catalog,
	"memory":      memory,
}

func main() {
	host, err := connect()
	if err != nil {
		fmt.Println(err)
		return
	}
	tuneCollector()

	// An export only queues its call: a callback may not block, and a solve
	// does whenever it lets the event loop run.
	calls := make(chan *call, 1)
	exports := map[string]func([]safejs.Value){}
	for name, handle := range handlers {
		exports[name] = func(args []safejs.Value) {
			calls <- &call{host: host, handle: handle, values: args}
		}
	}
	host.publish(exports)

	var s session
	for c := range calls {
		host.reply(s.serve(c))
	}
}
