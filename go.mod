module example.org/spikegrid

go 1.26.0

require (
	github.com/hack-pad/safejs v0.1.0
	golang.org/x/image v0.48.0
	golang.org/x/sys v0.50.0
	golang.org/x/text v0.44.0
	gonum.org/v1/gonum v0.17.0
)

ignore ./node_modules
