package physics

import "math"

// Materials are the substrate and the metal.
type Materials struct {
	Permittivity float64
	LossTangent  float64
	Thickness    float64 // of the substrate
	Conductivity float64 // S/m; +Inf is a perfect conductor
	Roughness    float64 // RMS, of the planes
}

// SkinDepth returns δ = 1/√(π·f·μ0·σ), which is 0 in a perfect conductor.
func (m Materials) SkinDepth(frequency float64) float64 {
	const mu0 = 4e-7 * math.Pi
	return 1e3 / math.Sqrt(math.Pi*frequency*1e9*mu0*m.Conductivity)
}

// RoughnessFactor returns Hammerstad's multiplier of the planes' loss,
// 1 + (2/π)·atan(1.4·(Rq/δ)²). It never exceeds 2, which understates very rough foil.
func (m Materials) RoughnessFactor(frequency float64) float64 {
	if m.Roughness == 0 {
		return 1
	}
	ratio := m.Roughness / m.SkinDepth(frequency)
	return 1 + 2/math.Pi*math.Atan(1.4*ratio*ratio)
}

// Q is a budget of losses, each as the Q that it alone would leave: +Inf where there is none.
type Q struct {
	Dielectric, Conductor, Leakage float64
}

// Unloaded returns the Q that all the losses leave together.
func (q Q) Unloaded() float64 { return 1 / (1/q.Dielectric + 1/q.Conductor + 1/q.Leakage) }

// Apply returns the frequency and the losses of a resonance in these materials.
//
// The planes lose δ/h and the vias δ·∂(ln f)/∂r, by Wheeler's incremental rule. The field that
// enters the metal also lowers the frequency by half their sum. Roughness adds loss only: a
// laminate's design permittivity already holds its slowing of the wave.
func (m Materials) Apply(r Resonance, mode Mode) (frequency float64, q Q) {
	lossless := mode.Frequency(r.EquivalentRadius, m.Permittivity)
	depth := m.SkinDepth(lossless)
	planes, vias := depth/m.Thickness, depth*r.Slope
	return lossless / math.Sqrt(1+planes+vias), Q{
		Dielectric: 1 / m.LossTangent,
		Conductor:  1 / (planes*m.RoughnessFactor(lossless) + vias),
		Leakage:    r.LeakageQ,
	}
}
