package verify

import (
	"context"
	"math/big"

	"example.org/spikegrid/verify/internal/precise"
)

// exact returns a 0 that never rounds a sum or a product.
func exact() *big.Float { return new(big.Float).SetPrec(big.MaxPrec) }

func addProduct(sum, x, y *big.Float) *big.Float { return exact().Add(sum, exact().Mul(x, y)) }

func zeros(n int) []*big.Float {
	list := make([]*big.Float, n)
	for i := range list {
		list[i] = exact()
	}
	return list
}

// project returns, for each sample present, p − WBc with the c that makes it
// orthogonal to the columns of B. No rounding comes before its last step, so
// the columns may be as near to dependent as they like.
func (p *problem) project(ctx context.Context, dual []float64) ([]interval, error) {
	n := len(p.terms(0))
	system := make([][]*big.Float, n) // BᵀWB, with Bᵀp as one more column
	for k := range system {
		system[k] = zeros(n + 1)
	}
	for _, s := range p.samples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := p.terms(s.m)
		for k, term := range row {
			weighted := exact().Mul(term, big.NewFloat(p.weight(s.m)))
			for l := range row {
				system[k][l] = addProduct(system[k][l], weighted, row[l])
			}
			system[k][n] = addProduct(system[k][n], term, big.NewFloat(dual[s.m]))
		}
	}
	denominator := eliminate(system)
	scale, overlap := precise.OfBig(denominator).Inv(), zeros(n)
	var projected []interval
	for _, s := range p.samples {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row, fit := p.terms(s.m), exact()
		for k, term := range row {
			fit = addProduct(fit, term, system[k][n])
		}
		numerator := addProduct(exact().Mul(denominator, big.NewFloat(dual[s.m])), fit, big.NewFloat(-p.weight(s.m)))
		for k, term := range row {
			overlap[k] = addProduct(overlap[k], term, numerator)
		}
		projected = append(projected, precise.OfBig(numerator).Mul(scale))
	}
	// With this check the proof does not rest on eliminate.
	for _, sum := range overlap {
		if sum.Sign() != 0 {
			return nil, unproven("lowerBound", "the dual could not be made orthogonal to the fitted background")
		}
	}
	return projected, nil
}

// eliminate solves a positive semidefinite system by Bareiss's elimination, in
// which every division is exact. It leaves the solution's numerators in the last
// column, and returns their denominator.
func eliminate(system [][]*big.Float) (denominator *big.Float) {
	denominator = big.NewFloat(1)
	for k, pivot := range system {
		if pivot[k].Sign() == 0 {
			continue // the whole row is 0: this term depends on the earlier ones
		}
		for i, row := range system {
			if i == k {
				continue
			}
			factor := exact().Neg(row[k])
			for j := range row {
				cross := addProduct(exact().Mul(pivot[k], row[j]), factor, pivot[j])
				row[j] = new(big.Float).SetPrec(cross.MinPrec()+1).Quo(cross, denominator)
			}
		}
		denominator = pivot[k]
	}
	return denominator
}
