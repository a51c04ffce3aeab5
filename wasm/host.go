//go:build js && wasm

package main

import (
	"errors"
	"unsafe"

	"example.org/spikegrid/core"
	"github.com/hack-pad/safejs"
)

// host is the object of that name in web/solver/host.js.
type host struct {
	object  safejs.Value
	resumed chan safejs.Value
}

// must turns a failed exchange with JavaScript into a panic, which
// [session.serve] reports: it is a fault of the bridge, whatever the input.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func connect() (*host, error) {
	object := must(safejs.Global().Get("host"))
	if object.IsUndefined() {
		return nil, errors.New("spikegrid.wasm runs only behind createSolver")
	}
	h := &host{object: object, resumed: make(chan safejs.Value, 1)}
	if must(must(object.Get("version")).String()) != version {
		err := errors.New("spikegrid.wasm is from another build of Spikegrid than its JavaScript")
		h.call("die", err.Error())
		return nil, err
	}
	return h, nil
}

func (h *host) call(method string, args ...any) safejs.Value {
	return must(h.object.Call(method, args...))
}

// await calls a method that answers later, and lets the event loop run until then.
func (h *host) await(method string, args ...any) safejs.Value {
	h.call(method, args...)
	return <-h.resumed
}

// publish hands JavaScript the functions that it may call.
func (h *host) publish(exports map[string]func([]safejs.Value)) {
	exports["resume"] = func(args []safejs.Value) { h.resumed <- args[0] }
	functions := map[string]any{}
	for name, export := range exports {
		functions[name] = must(safejs.FuncOf(func(_ safejs.Value, args []safejs.Value) any {
			export(args)
			return nil
		}))
	}
	h.call("ready", version, functions)
}

// An informative error has properties for the Error that JavaScript gets.
type informative interface {
	error
	addFacts(map[string]any)
}

// reply ends a call, with JSON or with an error and the facts that it carries.
func (h *host) reply(json []byte, err error) {
	if err == nil {
		h.call("done", string(json))
		return
	}
	facts := map[string]any{}
	if e, ok := errors.AsType[*core.FieldError](err); ok && e.Field != "" {
		facts["field"] = e.Field
	}
	if e, ok := errors.AsType[informative](err); ok {
		e.addFacts(facts)
	}
	h.call("failed", err.Error(), facts)
}

// attachFloats puts a Float64Array into the reply, at a dotted path.
func (h *host) attachFloats(path string, values []float64) {
	must(safejs.CopyBytesToJS(h.call("attach", path, 8*len(values), true), bytesOf(values)))
}

// attachBytes puts a Uint8Array into the reply, at a dotted path.
func (h *host) attachBytes(path string, values []byte) {
	must(safejs.CopyBytesToJS(h.call("attach", path, len(values), false), values))
}

// floatsFrom copies the doubles in a Uint8Array.
func floatsFrom(array safejs.Value) []float64 {
	values := make([]float64, must(array.Length())/8)
	must(safejs.CopyBytesToGo(bytesOf(values), array))
	return values
}

// bytesOf is the memory of values, which is laid out as in a Float64Array.
func bytesOf(values []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
}
