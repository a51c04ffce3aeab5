module example.org/spikegrid

go 1.26

require (
	github.com/hack-pad/safejs v0.1.0 // indirect
	gonum.org/v1/gonum v0.17.0 // indirect
)
