package method

import (
	"example.org/spikegrid/core/internal/bound"
	"example.org/spikegrid/core/internal/model"
	"example.org/spikegrid/core/internal/tree"
)

// How near a ceiling comes to the certificate's true maximum.
var (
	roughly = bound.Search{Absolute: 1e-12, Relative: 0.2, Budget: 10_000}  // for each iteration
	closely = bound.Search{Absolute: 1e-11, Relative: 0.05, Budget: 20_000} // for the answer
)

// prover bounds any certificate by branch and bound with the Taylor rule, so
// that a lower bound does not depend on how the certificate was found.
type prover struct {
	field *bound.Field
}

// newProver returns a prover that shares the tables of another field, if there
// is one and it has the same rule.
func newProver(p *model.Problem, space *tree.Space, other *bound.Field) *prover {
	field := bound.NewField(p, space, bound.Taylor{})
	field.Share(other)
	return &prover{field}
}

func (p *prover) ceiling(c model.Certificate, boxes []tree.Box, search bound.Search, poll model.Poll) (float64, error) {
	p.field.Set(c)
	search.Budget += 8 * len(boxes)
	summit, err := p.field.Maximise(boxes, search, poll)
	return summit.Ceiling, err
}
