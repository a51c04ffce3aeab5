// The passes over Go's WebAssembly must not change what a program computes.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../scripts/paths.js";
import { seeded } from "../scripts/random.js";
import { foldOffsets } from "../scripts/wasm/addresses.js";
import { rewriteSections } from "../scripts/wasm/binary.js";
import { parse } from "../scripts/wasm/parse.js";
import { scratchFolder } from "./support/scratch.js";

/** Things that make a goroutine leave a function and come back to the middle of it. */
const interruptions = [
  "",
  "",
  "runtime.Gosched()",
  "x += deep(int(x % 300))",
  "x += caught(x)",
  "kept = append(kept[:len(kept)%50], &[9]uint32{x}); if x%97 == 0 { runtime.GC() }",
  "x += fields(x)",
  "if x%37 == 0 { panic(x) }",
];

/** A function whose gotos make a random graph, with loops that nest, overlap and have several ways in. */
function tangle(seed) {
  const random = seeded(seed);
  const below = (n) => Math.floor(random(0, n));
  const size = 2 + below(12);
  const blocks = Array.from({ length: size }, (_, i) => {
    const jumps = [below(size), i].map((to) => `if x>>${8 + below(16)}&3 == 0 { goto L${to} }`);
    return `L${i}: x = x*1664525 + ${below(1e6)}
      if fuel--; fuel < 0 { return x }
      ${interruptions[below(interruptions.length)]}
      ${jumps.join("\n")}`;
  });
  const start = "fuel := 200; defer func() { if r := recover(); r != nil { out = r.(uint32) } }()";
  return `func(x uint32) (out uint32) { ${start}\n${blocks.join("\n")}\ngoto L${below(size)} }`;
}

const program = `package main
import "runtime"
var kept []*[9]uint32
func deep(n int) uint32 { if n == 0 { return 1 }; return 3*deep(n-1) + uint32(n) }
func caught(x uint32) (y uint32) {
  defer func() { if recover() != nil { y = 7 } }()
  return *[]*uint32{&x, nil}[x>>9%3]
}
type record struct { a uint8; b [3]float64; c int16; far [600]int64; d float32; next *record }
var records [4]record
func fields(x uint32) uint32 {
  r, s := &records[x&3], &records[x>>2&3]
  r.a, r.b[1], r.c, r.far[x%599+1], r.d, r.next = uint8(x), s.b[2]+1, -s.c-3, s.far[599]+5, s.d+2, s
  r.b[2], r.far[599] = float64(x&255), r.far[x%599]+int64(s.a)
  return uint32(r.next.b[1]) + uint32(r.far[599]) + uint32(s.c) + uint32(r.next.d)
}
var tangles = []func(uint32) uint32{${Array.from({ length: 300 }, (_, i) => tangle(i + 1)).join(",\n")}}
func main() {
  results := make(chan uint32)
  for i, f := range tangles {
    go func() { results <- f(uint32(i)) }()
    println(<-results)
  }
}`;

test("a panic keeps its message, and its traceback has lost its names and lines", (t) => {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, "main.go"), 'package main\nfunc main() { panic("here") }');
  execFileSync("go", ["build", "-o", "main.wasm", "main.go"], {
    cwd,
    env: { ...process.env, GOOS: "js", GOARCH: "wasm" },
  });
  const { stderr } = spawnSync(join(root, "test/support/run-tuned.js"), ["main.wasm"], {
    cwd,
    encoding: "utf8",
  });
  assert.match(stderr, /panic: here.*\?:0/s);
  assert.doesNotMatch(stderr, /main\./);
});

test("seeded control flow, with panics, collections and switches, computes what it does natively", (t) => {
  const cwd = scratchFolder(t);
  writeFileSync(join(cwd, "main.go"), program);
  const run = (command, env) =>
    execFileSync("sh", ["-c", `${command} 2>&1`], { cwd, env: { ...process.env, ...env }, encoding: "utf8" });
  const native = run("go run main.go");
  assert.ok(new Set(native.split("\n")).size > 250);
  run("go build -o main.wasm main.go", { GOOS: "js", GOARCH: "wasm" });
  assert.equal(run('"$RUNNER" main.wasm', { RUNNER: join(root, "test/support/run-tuned.js") }), native);

  // A Go release that lays functions out anew would otherwise lose the speed without a word.
  const [understood, folded] = [[], []];
  rewriteSections(readFileSync(join(cwd, "main.wasm")), {
    10(code) {
      for (let left = code.number(); left > 0; left--) {
        const body = code.sized();
        understood.push(parse(body) !== null);
        folded.push(foldOffsets(body).length < body.length);
      }
    },
  });
  assert.ok(understood.filter(Boolean).length > 0.6 * understood.length);
  assert.ok(folded.filter(Boolean).length > 0.3 * folded.length);
});
