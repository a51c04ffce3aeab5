package profile

import "math"

// line is a signal's shape of amplitude 1, along t: the distance from its X, in σ.
type line struct {
	tail, mix float64
	hasWings  bool

	// The Lorentzian follows the tail's lag and stretch, and so has derivatives by it.
	lag, narrowing, byLag, byStretch float64
}

func newLine(s *Shape, wantsMix bool) line {
	tail := s[Tail]
	l := line{tail: tail, mix: s[Mix], hasWings: wantsMix || s[Mix] != 0, lag: lag(tail), narrowing: 1 / stretch(tail)}
	l.byLag, l.byStretch = 1/((1+tail*tail)*math.Sqrt(1+tail*tail)), tail/2*l.narrowing
	return l
}

// at returns the value, and the derivatives by t, by the tail and by the mix.
func (l *line) at(t float64) (value, slope, byTail, byMix float64) {
	const vanishes = 8.5 // a Gaussian is below rounding from there on
	if t > -vanishes && t < vanishes {
		value = math.Exp(-t * t / 2)
	}
	if slope = -t * value; l.tail != 0 {
		bell, sign, rate := value, math.Copysign(1, l.tail), 1/math.Abs(l.tail)
		u := sign * t
		if value = 0; u > -vanishes && rate*(rate/2-u) > -vanishes*vanishes/2 {
			value = math.Sqrt(math.Pi/2) * rate * math.Exp(rate*(rate/2-u)) * math.Erfc((rate-u)/math.Sqrt2)
		}
		slope = sign * rate * (bell - value)
		byTail = sign * rate * (value*(u*rate-1) + (bell-value)*rate*rate)
	}
	if !l.hasWings {
		return value, slope, byTail, 0
	}
	u := (t - l.lag) * l.narrowing
	wing := l.narrowing * halfWidth2 / (halfWidth2 + u*u)
	wingSlope := -2 / halfWidth2 * u * wing * wing
	wingByTail := -wingSlope*(l.byLag+u*l.byStretch) - wing*l.narrowing*l.byStretch
	return value + l.mix*(wing-value), slope + l.mix*(wingSlope-slope), byTail + l.mix*(wingByTail-byTail), wing - value
}
