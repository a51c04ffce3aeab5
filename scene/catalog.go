package scene

import "example.org/spikegrid/core"

// Catalog lists every name that a scene can use, each list with its default
// first, and the presets.
type Catalog struct {
	Kernels     []Choice `json:"kernels"`
	Losses      []Choice `json:"losses"`
	Constraints []Choice `json:"constraints"`
	Methods     []Choice `json:"methods"`
	Selectors   []Choice `json:"selectors"`
	Searches    []Choice `json:"searches"`
	Noises      []Choice `json:"noises"`
	Fits        []Choice `json:"fits"`
	Presets     []Preset `json:"presets"`
}

// Choice is one value of a field that takes a name.
type Choice struct {
	Name      string `json:"name"`
	Summary   string `json:"summary"`
	Heuristic bool   `json:"heuristic"` // it rests on sampling or local search, not on a proof

	// Parameters names the fields that go with a kernel, a loss or a noise.
	Parameters []string `json:"parameters,omitempty"`

	// ExtraAxes is how many more coordinates a kernel's sources have than its samples have axes.
	ExtraAxes int `json:"extraAxes,omitempty"`
}

// NewCatalog returns the catalog of this release.
func NewCatalog() Catalog {
	c := choices()
	c.Presets = presets()
	return c
}

func choices() Catalog {
	c := Catalog{
		Losses:      fromCore(core.Losses()),
		Constraints: fromCore(core.Constraints()),
		Methods:     fromCore(core.Methods()),
		Selectors:   fromCore(core.Selectors()),
		Searches:    fromCore(core.Searches()),
		Noises:      noises(),
	}
	for _, t := range kernelTypes {
		c.Kernels = append(c.Kernels, Choice{Name: t.name, Summary: t.summary, Parameters: append([]string(nil), t.parameters...), ExtraAxes: t.extraAxes()})
	}
	for i, loss := range c.Losses {
		c.Losses[i].Parameters = map[string][]string{"huber": {"delta"}, "ball": {"radius"}}[loss.Name]
	}
	for _, fit := range fits {
		c.Fits = append(c.Fits, Choice{Name: fit.name, Summary: fit.summary})
	}
	return c
}

func fromCore(list []core.Choice) []Choice {
	converted := make([]Choice, len(list))
	for i, c := range list {
		converted[i] = Choice{Name: c.Name, Summary: c.Summary, Heuristic: c.Heuristic}
	}
	return converted
}
