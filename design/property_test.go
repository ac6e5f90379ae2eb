package design_test

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/siccgen/siccgen/design"
	"github.com/siccgen/siccgen/geometry"
	"github.com/siccgen/siccgen/spec"
)

var (
	specCount = flag.Int("specs", 60, "how many random specs TestRandomSpecs draws")
	firstSeed = flag.Int("seed", 0, "the seed of the first of them")
)

type dice struct{ *rand.Rand }

func (d dice) between(low, high float64) float64 { return low * math.Pow(high/low, d.Float64()) }
func (d dice) chance(p float64) bool             { return d.Float64() < p }
func (d dice) pick(choices ...string) string     { return choices[d.IntN(len(choices))] }

// randomSpec draws over the whole stated range, and more often over its usual part.
func randomSpec(seed int) (settings []string) {
	d := dice{rand.New(rand.NewPCG(uint64(seed), 7))}
	set := func(p float64, format string, args ...any) {
		if d.chance(p) {
			settings = append(settings, fmt.Sprintf(format, args...))
		}
	}
	frequency, permittivity := d.between(2, 60), d.between(2, 12)
	if d.chance(0.2) {
		frequency, permittivity = d.between(0.1, 300), d.between(1, 100)
	}
	wavelength := 299.8 / frequency / math.Sqrt(permittivity)
	set(1, "cavity.frequency=%.5g GHz", frequency)
	set(0.15, "cavity.radius=%.4f mm", wavelength*0.4)
	set(0.15, "cavity.mode=TM%d%d0", d.IntN(4), 1+d.IntN(2))
	set(0.02, "cavity.mode=TM%d,%d,0", d.IntN(21), 1+d.IntN(10))
	set(0.15, "cavity.model=%s", d.pick("yan", "che", "physical"))
	set(1, "substrate.permittivity=%.4f", permittivity)
	set(0.9, "substrate.loss_tangent=%.6f", d.between(1e-4, 0.03))
	set(0.02, "substrate.loss_tangent=%.6f", d.between(0.03, 0.1))
	set(1, "substrate.thickness=%.4f mm", min(6, max(0.05, wavelength*d.between(0.004, 0.12))))
	set(0.1, "copper.conductivity=inf")
	set(0.2, "copper.roughness=%.2f um", d.between(0.1, 4))
	set(0.5, "fab.profile=%s", d.pick("jlcpcb", "pcbway", "oshpark", "eurocircuits"))
	set(0.15, "vias.drill=%.3f mm", min(10, max(0.05, wavelength*d.between(0.015, 0.15))))
	set(0.1, "vias.oversize=%.3f mm", d.between(0.01, 0.15))
	set(0.12, "vias.count=%d", 2*int(d.between(3, 50)))
	set(0.05, "vias.pitch=%.4f mm", wavelength*d.between(0.03, 0.3))
	if d.chance(0.45) {
		set(1, "feed.ports=%d", 1+d.IntN(2))
		set(0.4, "feed.external_q=%.4g", d.between(20, 9999))
		set(0.3, "feed.bandwidth=%.4f MHz", 1e3*frequency*d.between(0.002, 0.1))
		set(0.12, "feed.iris=%.4f mm", wavelength*d.between(0.1, 0.5))
		set(0.1, "feed.impedance=%.0f", d.between(10, 200))
		set(0.3, "feed.connector=%s", d.pick("sma", "2.92mm"))
	}
	set(0.03, "panel.offsets=-%.1f %%, +%.1f %%", d.between(0.5, 20), d.between(0.5, 20))
	return settings
}

// Each spec gives a clear refusal, or a design that is right. "make soak" draws 10,000.
func TestRandomSpecs(t *testing.T) {
	var mu sync.Mutex
	outcomes := map[string]int{}
	t.Run("seed", func(t *testing.T) {
		for seed := *firstSeed; seed < *firstSeed+*specCount; seed++ {
			t.Run(fmt.Sprint(seed), func(t *testing.T) {
				t.Parallel()
				outcome := trySpec(t, randomSpec(seed))
				mu.Lock()
				defer mu.Unlock()
				outcomes[outcome]++
			})
		}
	})
	t.Log(outcomes)
	if lost := outcomes["lost"]; lost*100 > max(100, lost+outcomes["designed"]) {
		t.Errorf("the solver gave up on %d specs and designed %d; want 99 %% designed", lost, outcomes["designed"])
	}
}

// trySpec returns "designed", "lost" where the solver gave up on what may be buildable, or the
// key that a refusal names.
func trySpec(t *testing.T, settings []string) string {
	t.Log(strings.Join(settings, "; "))
	file, err := spec.Parse("-", nil, settings...)
	var d *design.Design
	if err == nil {
		d, err = design.New(t.Context(), file.Spec)
	}
	if err == nil {
		checkTarget(t, file.Spec, d)
		checkWall(t, d)
		return "designed"
	}
	t.Log(err)
	var refusal spec.Errors
	if !errors.As(err, &refusal) || refusal[0].Key == "" || !strings.Contains(err.Error(), ";") || strings.Contains(err.Error(), "NaN") {
		t.Fatalf("unclear refusal: %v", err)
	}
	if strings.Contains(err.Error(), "converge") || strings.Contains(err.Error(), "the solver") {
		return "lost"
	}
	return refusal[0].Key
}

func warned(d *design.Design, code string) bool {
	return slices.ContainsFunc(d.Warnings, func(w spec.Warning) bool { return w.Code == code })
}

func checkTarget(t *testing.T, s spec.Spec, d *design.Design) {
	if _, err := json.Marshal(d); err != nil {
		t.Error(err)
	}
	if err := d.Spec.Check(); err != nil {
		t.Errorf("the full spec would not open again: %v", err)
	}
	if f := s.Cavity.Frequency; f > 0 && !warned(d, "model") {
		near(t, "frequency", d.Frequency, f, 5e-4)
	}
	if s.Feed.Bandwidth > 0 {
		near(t, "bandwidth", d.Feed.Bandwidth, s.Feed.Bandwidth, 0.02)
	}
	if s.Feed.ExternalQ > 0 {
		near(t, "external Q", float64(d.Q.External), s.Feed.ExternalQ, 0.02)
	}
	for _, sample := range d.Response {
		if power := squared(sample.S11) + squared(sample.S21); !(power < 1.005) {
			t.Fatalf("at %g GHz the response gives out %g of the power", sample.Frequency, power)
		}
	}
}

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// checkWall measures the holes themselves against the paper's rules and the fab's.
func checkWall(t *testing.T, d *design.Design) {
	var wall []geometry.Point
	for _, h := range d.Footprint.Holes {
		wall = append(wall, h.At)
	}
	closest, loneliest := math.Inf(1), 0.0
	for i, a := range wall {
		nearest := math.Inf(1)
		for j, b := range wall {
			if i != j {
				nearest = min(nearest, a.Sub(b).Length())
			}
		}
		closest, loneliest = min(closest, nearest), max(loneliest, nearest)
	}
	if closest <= d.Vias.Barrel || d.Layout.Least().HoleSpacing <= 0 {
		t.Errorf("holes overlap: %g mm apart and %g mm wide", closest, d.Vias.Barrel)
	}
	if loneliest > d.Vias.Pitch+2e-4 {
		t.Errorf("a via is %g mm from the next, with a pitch of %g mm", loneliest, d.Vias.Pitch)
	}
	wavelength := 299.792458 / d.Frequency / math.Sqrt(d.Spec.Substrate.Permittivity)
	for code, broken := range map[string]bool{
		"pitch":        d.Vias.Pitch > 2*d.Vias.Barrel+1e-6,
		"via_size":     d.Vias.Barrel > wavelength/10,
		"hole_spacing": closest-d.Vias.Drill < d.Spec.Fab.HoleSpacing-1e-6,
		"min_drill":    d.Vias.Drill < d.Spec.Fab.MinDrill,
		"line_width":   d.Feed != nil && d.Feed.LineWidth < d.Spec.Fab.LineWidth,
	} {
		if broken && !warned(d, code) {
			t.Errorf("the %s rule is broken without a warning", code)
		}
	}
	for _, code := range []string{"annular_ring", "clearance", "edge_clearance"} {
		if warned(d, code) {
			t.Errorf("our own drawing breaks the %s rule: %v", code, d.Warnings)
		}
	}
}
