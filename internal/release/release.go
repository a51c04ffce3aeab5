// Package release holds the version that the command line and the WebAssembly
// bridge report.
package release

// Version is the release's semantic version. It equals that of package.json.
const Version = "0.1.0"
