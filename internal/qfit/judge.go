package qfit

import "math"

// leastQ is the loaded Q below which a pole is taken for a mismatch.
const leastQ = 5

// evidence is how much the cost rises when the resonance is left out.
func (t fit) evidence() float64 {
	s := t.shape
	s.poles = s.poles[1:]
	return solve(t.window, s).cost - t.cost
}

// isResonance reports whether the fitted pole is more than noise, a blemish or ripple.
func (t trace) isResonance(r fit) bool {
	pole, evidence, variance := r.poles[0], r.evidence(), r.variance()
	// The likelihood ratio is the stricter test where few points give the variance.
	likelihood := r.freedom() * math.Log1p(evidence/(variance*r.freedom()))
	significant := evidence > 60*r.scatter() && likelihood > 50 && evidence > 25*t.roughness(pole)
	if !significant || !(imag(pole) > 0) || real(pole) < 2*leastQ*imag(pole) || r.diameter() < 0.005*r.offResonance() {
		return false
	}
	if paths(r.window, 2, 1).cost < r.cost+10*variance || r.isRipple(2) {
		return false
	}
	simple := len(r.poles) == 1 && len(r.echoes) == 0 && r.misfit() < 0.2
	return simple || !r.isRipple(4)
}

// roughness is like noise, but for means over one bandwidth of the pole, among the nearest 100 of
// them. It so includes smoothed noise and ripple. It is 0 if the sweep is too short to tell.
func (t trace) roughness(pole complex128) float64 {
	lo, hi := t.between(real(pole), imag(pole))
	each := max(hi-lo, 1)
	var means trace
	for i := max(lo-50*each, 0); i+each <= len(t.s) && len(means.s) < 100; i += each {
		var sum complex128
		for _, s := range t.s[i : i+each] {
			sum += s
		}
		means.s = append(means.s, scale(sum, 1/math.Sqrt(float64(each))))
	}
	if len(means.s) < 16 {
		return 0
	}
	return means.noise()
}

// isRipple reports whether some paths of different delay, which also draw circles, match the data
// far better than they would match the fitted resonance standing alone.
func (t fit) isRipple(count int) bool {
	pole, residue := t.poles[0], t.residues[0]
	whole := math.Pi * abs2(residue) / imag(pole) * t.window.points() / (2 * t.half) // the pole's energy
	excess := paths(t.window, count, 2).cost - t.cost + 12*t.variance()
	if excess > 0.25*whole {
		return false
	}
	alone := t.window
	alone.s = make([]complex128, len(alone.f))
	under := t.beside(complex(real(pole), 0))
	for i, f := range alone.f {
		alone.s[i] = (under + residue*inverse(complex(f, 0)-pole)) * lag(t.delay, f-t.centre)
	}
	return excess < 0.25*paths(alone, count, 2).cost
}

// paths fits count paths and no pole. The first path carries a polynomial of the given terms.
func paths(w window, count, terms int) fit {
	delay, _ := solve(w, shape{}).strongestEcho()
	t := optimise(w, shape{terms: 1, delay: delay})
	for range count - 1 {
		delay, _ = t.strongestEcho()
		if t = optimise(w, t.withEcho(delay)); t.terms != terms {
			t.terms = terms
			t = optimise(w, t.shape)
		}
	}
	return t
}
