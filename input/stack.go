package input

import "example.org/spikegrid/input/internal/format"

// Place says where a frame lies in a stack. Each number counts from 1.
type Place struct {
	Channel  int `json:"channel"`
	Slice    int `json:"slice"` // along z
	Time     int `json:"time"`
	Position int `json:"position"` // of the stage
}

// Place returns the place of the frame with the given index, from 0, or the
// zero Place if there is no such frame. A stack that does not tell its shape is a series in time.
func (f *File) Place(index int) Place {
	switch {
	case index < 0 || index >= f.Len():
		return Place{}
	case f.source.Places == nil:
		return Place{Channel: 1, Slice: 1, Time: index + 1, Position: 1}
	}
	return Place(f.source.Places[f.stored(index)])
}

// ByChannel returns a file for each channel that f holds frames of, with those
// frames in their stored order. A file of one channel returns itself. Nothing is read.
func (f *File) ByChannel() []*File {
	if len(f.Info.Channels) == 0 || f.Info.Channel != 0 {
		return []*File{f}
	}
	indices := make([][]int, len(f.Info.Channels))
	for i, place := range f.source.Places {
		indices[place.Channel-1] = append(indices[place.Channel-1], i)
	}
	var files []*File
	for c, own := range indices {
		if len(own) > 0 {
			file := &File{Info: f.Info, source: f.source, indices: own}
			file.Info.Channel, file.Info.Frames = c+1, len(own)
			files = append(files, file)
		}
	}
	return files
}

func (f *File) stored(index int) int {
	if f.indices == nil {
		return index
	}
	return f.indices[index]
}

// chooseChannel narrows a stack to the channel that is wanted. A colour is the reader's to take.
func (f *File) chooseChannel(wanted string) (*File, error) {
	if wanted == "" || len(f.Info.Channels) == 0 || f.source.TookChannel {
		return f, nil
	}
	channels := format.Choice{Noun: "channel", Option: "channel", Names: f.Info.Channels}
	c, err := channels.Find(wanted)
	if err != nil {
		return nil, err
	}
	for _, file := range f.ByChannel() {
		if file.Info.Channel == c+1 {
			return file, nil
		}
	}
	return nil, format.Errorf("the frames of channel %s are in another file", channels.Describe(c)).SettledBy("channel")
}
