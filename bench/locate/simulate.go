package main

import (
	"encoding/binary"
	"math"
	"math/rand/v2"

	"example.org/spikegrid/input"
	"example.org/spikegrid/locate"
	"gonum.org/v1/gonum/stat/distuv"
)

// spectrum has a line of σ = 3 in each 100 samples, 20 to 200 times as high as the noise.
func spectrum(samples int, mix float64) *input.Frame {
	const sigma = 3
	r, frame := rand.New(rand.NewPCG(1, 1)), &input.Frame{Size: []int{samples}, Values: make([]float64, samples)}
	for i := range frame.Values {
		frame.Values[i] = 50 + r.NormFloat64()
	}
	for first := 0; first < samples; first += 100 {
		centre, height := float64(first)+10+80*r.Float64(), 20+180*r.Float64()
		for i := range frame.Values {
			t2 := (float64(i) - centre) * (float64(i) - centre) / (sigma * sigma)
			if frame.Values[i] += height * mix / (1 + t2/(2*math.Ln2)); t2 < 100 {
				frame.Values[i] += height * (1 - mix) * math.Exp(-t2/2)
			}
		}
	}
	return frame
}

// movie is a camera's frames of spots of σ = 1.2 pixels at random places, on 20
// photons a pixel, at 2 counts a photon with an offset of 100.
type movie struct{ frames, side, spots int }

func (m movie) frame(index int) *input.Frame {
	const sigma, reach = 1.2, 7
	r, values := rand.New(rand.NewPCG(uint64(index), 2)), make([]float64, m.side*m.side)
	for range m.spots {
		x, y, height := reach+float64(m.side-2*reach)*r.Float64(), reach+float64(m.side-2*reach)*r.Float64(), 200*math.Exp(r.NormFloat64()/2)
		for row := int(y) - reach; row < int(y)+reach; row++ {
			for column := int(x) - reach; column < int(x)+reach; column++ {
				dx, dy := float64(column)-x, float64(row)-y
				values[row*m.side+column] += height * math.Exp(-(dx*dx+dy*dy)/(2*sigma*sigma))
			}
		}
	}
	for i, v := range values {
		values[i] = math.Round(100 + 2*distuv.Poisson{Lambda: 20 + v, Src: r}.Rand() + 3*r.NormFloat64())
	}
	return &input.Frame{Size: []int{m.side, m.side}, Values: values}
}

// tiff writes a movie as 16-bit pages of one strip each.
func tiff(m movie) []byte {
	order, size := binary.LittleEndian, 2*m.side*m.side
	data := []byte("II*\x00")
	for index := range m.frames {
		pixels := len(data) + 4
		data = order.AppendUint32(data, uint32(pixels+size))
		for _, v := range m.frame(index).Values {
			data = order.AppendUint16(data, uint16(v))
		}
		tags := [][2]int{{256, m.side}, {257, m.side}, {258, 16}, {259, 1}, {262, 1}, {273, pixels}, {278, m.side}, {279, size}}
		data = order.AppendUint16(data, uint16(len(tags)))
		for _, tag := range tags {
			const long = 4
			data = order.AppendUint32(order.AppendUint32(order.AppendUint16(order.AppendUint16(data, uint16(tag[0])), long), 1), uint32(tag[1]))
		}
	}
	return order.AppendUint32(data, 0)
}

// loop is a long stack that repeats a short one, so that making frames is not what is timed.
type loop struct {
	locate.Stack
	frames int
}

func (l loop) Len() int { return l.frames }

func (l loop) Frame(index int) (*input.Frame, error) { return l.Stack.Frame(index % l.Stack.Len()) }
