package scene

import (
	"embed"
	"encoding/json"
)

// Preset is a scene that teaches one thing.
type Preset struct {
	ID     string `json:"id"`
	Title  string `json:"title"`
	Group  string `json:"group"`
	Notice string `json:"notice"` // what to look for
	Scene  Scene  `json:"scene"`

	// Compare holds the top-level fields that differ in a second run, which is
	// worth showing beside the first; nil if there is none.
	Compare map[string]any `json:"compare,omitempty"`
}

//go:embed presets/*.json
var presetFiles embed.FS

// presets reads the files, one per group, in the order of their names. They are
// part of the program, so a fault in one is a bug.
func presets() []Preset {
	var all []Preset
	files, _ := presetFiles.ReadDir("presets")
	for _, file := range files {
		var group struct {
			Group   string
			Presets []Preset
		}
		data, _ := presetFiles.ReadFile("presets/" + file.Name())
		if err := json.Unmarshal(data, &group); err != nil {
			panic("scene: presets/" + file.Name() + ": " + err.Error())
		}
		for _, preset := range group.Presets {
			preset.Group = group.Group
			preset.Scene.Name = preset.Title
			all = append(all, preset)
		}
	}
	return all
}
