package posts

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/siccgen/siccgen/internal/bessel"
	"github.com/siccgen/siccgen/internal/cmat"
)

// image is a mirror image of the cell. Mirroring turns a post's harmonic l into ±l.
type image struct {
	x, y      float64 // what the coordinates are multiplied by
	sign      float64 // of the field
	reversed  bool    // l becomes −l
	alternate bool    // and gains (−1)^l
}

func (m image) of(z complex128) complex128 { return complex(m.x*real(z), m.y*imag(z)) }

// images lists the copies of the cell for a field that is even in y and has the given parity in x.
func (s *Solver) images(parity float64) []image {
	images := []image{{1, 1, 1, false, false}}
	if s.mirrorY {
		images = append(images, image{1, -1, 1, true, true})
	}
	if s.mirrorX {
		images = append(images, image{-1, 1, parity, true, false})
	}
	if s.mirrorX && s.mirrorY {
		images = append(images, image{-1, -1, parity, false, true})
	}
	return images
}

// system is the factored equations of the cell at one frequency and parity.
type system struct {
	*Solver
	medium
	parity  float64
	images  []image
	regular []complex128 // J_q(kr), from −Order up
	unknown []complex128 // 1/H_l(kr): the unknowns are c(l)·H_l(kr), which scales the matrix well
	lu      cmat.LU
}

// system sets up c(i,q)·H_q(kr) + J_q(kr)·Σ_j Σ_l c(j,l)·H_(l−q)(kd)·e^(i(l−q)θ) = −incident,
// with (d, θ) the vector from post j to post i.
func (s *Solver) system(ctx context.Context, f complex128, parity float64) (*system, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	sys := &system{Solver: s, medium: s.medium(f), parity: parity, images: s.images(parity)}
	size := 2*s.Order + 1
	h := make([]complex128, size)
	bessel.Hankel(h, sys.k*sys.radius)
	for l := -s.Order; l <= s.Order; l++ {
		sys.regular = append(sys.regular, bessel.J(l, sys.k*sys.radius))
		sys.unknown = append(sys.unknown, 1/bessel.At(h, l))
	}

	a := cmat.Identity(size * len(s.cell))
	var to, from coupling
	for i, p := range s.cell {
		for j, q := range s.cell[:i+1] {
			to, from = coupling{}, coupling{}
			for _, m := range sys.images {
				if coincide(p.at, m.of(q.at)) {
					continue
				}
				// The way back is as long, so the Hankel functions serve twice.
				there, back := p.at-m.of(q.at), q.at-m.of(p.at)
				d := length(there)
				bessel.Hankel(h, sys.k*complex(d, 0))
				to.add(m, h, scale(there, 1/d))
				from.add(m, h, scale(back, 1/d))
			}
			sys.fill(a, i, j, &to)
			if i != j {
				sys.fill(a, j, i, &from)
			}
		}
	}
	sys.lu = cmat.Factor(a)
	return sys, nil
}

// maxOrder bounds Circuit.Order.
const maxOrder = 6

// coupling holds H_n(kd)·e^(inθ), from n = −2·maxOrder up, summed over a post's images. The
// first index says whether they reverse the harmonics, the second whether l is odd.
type coupling [2][2][4*maxOrder + 1]complex128

func (c *coupling) add(m image, h []complex128, direction complex128) {
	sums := &c[0]
	if m.reversed {
		sums = &c[1]
	}
	odd := 1.0
	if m.alternate {
		odd = -1
	}
	turn := complex(m.sign, 0)
	for n, value := range h {
		up, down := value*turn, scale(value*cmplx.Conj(turn), bessel.Sign(n))
		sums[0][2*maxOrder+n] += up
		sums[1][2*maxOrder+n] += scale(up, odd)
		if n > 0 {
			sums[0][2*maxOrder-n] += down
			sums[1][2*maxOrder-n] += scale(down, odd)
		}
		turn *= direction
	}
}

// fill adds the effect of post j and its images on post i.
func (sys *system) fill(a cmat.Matrix, i, j int, c *coupling) {
	order, size := sys.Order, 2*sys.Order+1
	for q := -order; q <= order; q++ {
		row := a[i*size+order+q][j*size:][:size]
		regular := scale(sys.regular[order+q], sys.cell[j].share)
		for l := -order; l <= order; l++ {
			sum := c[0][l&1][2*maxOrder+l-q] + c[1][l&1][2*maxOrder-l-q]
			row[order+l] += regular * sys.unknown[order+l] * sum
		}
	}
}

// field is a solution: the sources and the harmonics c(j,l) of the cell's posts.
type field struct {
	*system
	sources []tap
	c       []complex128
}

// drive solves for a source in one port, and in its mirror image where there is one.
func (sys *system) drive(port Port) field {
	f := field{system: sys, sources: port.section(port.beyond(sourceDistance*port.Width), sys.Radius)}
	if sys.mirrorX {
		for _, t := range f.sources {
			f.sources = append(f.sources, tap{flipX(t.at), sys.parity * t.weight})
		}
	}
	size := 2*sys.Order + 1
	incident := make([]complex128, size*len(sys.cell))
	waves := newWaves(sys.k, sys.Order)
	for i, p := range sys.cell {
		for _, t := range f.sources {
			waves.along(p.at - t.at)
			for q, regular := range sys.regular {
				incident[i*size+q] -= scale(regular, t.weight) * waves.at(sys.Order-q)
			}
		}
	}
	f.c = sys.lu.Solve(incident)
	for i := range f.c {
		f.c[i] *= scale(sys.unknown[i%size], sys.cell[i/size].share)
	}
	return f
}

// harmonic returns the amplitude of J_q(kρ)·e^(iqφ) about a point. For q = 0 that is the field.
func (f field) harmonic(at complex128, q int) (sum complex128) {
	size := 2*f.Order + 1
	waves := newWaves(f.k, f.Order+max(q, -q))
	for _, t := range f.sources {
		waves.along(at - t.at)
		sum += scale(waves.at(-q), t.weight)
	}
	for j, p := range f.cell {
		for _, m := range f.images {
			waves.along(at - m.of(p.at))
			for i, c := range f.c[j*size:][:size] {
				l, sign := i-f.Order, m.sign
				if m.alternate {
					sign *= bessel.Sign(l)
				}
				if m.reversed {
					l = -l
				}
				sum += scale(c, sign) * waves.at(l-q)
			}
		}
	}
	return sum
}

// waves are the outgoing harmonics H_n(kd)·e^(inθ) at the end of a vector (d, θ).
type waves struct {
	k        complex128
	h, turns []complex128
}

func newWaves(k complex128, order int) waves {
	return waves{k, make([]complex128, order+1), make([]complex128, order+1)}
}

func (w waves) along(vector complex128) {
	d := length(vector)
	bessel.Hankel(w.h, scale(w.k, d))
	w.turns[0] = 1
	for n := 1; n < len(w.turns); n++ {
		w.turns[n] = w.turns[n-1] * scale(vector, 1/d)
	}
}

func (w waves) at(n int) complex128 {
	if n < 0 {
		return scale(w.h[-n], bessel.Sign(n)) * cmplx.Conj(w.turns[-n])
	}
	return w.h[n] * w.turns[n]
}

func length(z complex128) float64 { return math.Sqrt(real(z)*real(z) + imag(z)*imag(z)) }

func scale(z complex128, s float64) complex128 { return complex(real(z)*s, imag(z)*s) }
