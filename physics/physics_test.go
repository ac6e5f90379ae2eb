package physics_test

import (
	"encoding/csv"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/siccgen/siccgen/physics"
)

func near(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got/want-1) <= relative) {
		t.Errorf("%s = %.9g, want %.9g within %g", what, got, want, relative)
	}
}

// rings.csv was computed by a separate solver at order 12.
func TestReferenceRings(t *testing.T) {
	data, err := os.ReadFile("testdata/rings.csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		t.Run(strings.Join(row[:4], "_"), func(t *testing.T) {
			cell := func(i int) float64 { v, _ := strconv.ParseFloat(row[i], 64); return v }
			ring := physics.Ring{Radius: cell(0), ViaRadius: cell(1), Count: int(cell(2))}
			got, err := physics.Exact(ring, physics.Mode{M: int(row[3][2] - '0'), P: int(row[3][3] - '0')})
			if err != nil {
				t.Fatal(err)
			}
			near(t, "exact", got.EquivalentRadius, cell(4), 1e-7)
			near(t, "slope", got.Slope, cell(6), 1e-3)
			if row[5] != "" {
				near(t, "leakage Q", got.LeakageQ, cell(5), 2e-3)
			} else if !math.IsInf(got.LeakageQ, 1) {
				t.Errorf("leakage Q = %g, want none", got.LeakageQ)
			}

			che, _ := physics.Che(ring, physics.Radial)
			near(t, "che", che, cell(8), 1e-6)
			yan, err := physics.Yan(ring, physics.Radial)
			if ring.Radius >= 1.5 {
				near(t, "yan", yan, cell(7), 1e-6)
			} else if err == nil || yan != 0 {
				t.Errorf("yan gave %g outside its range", yan)
			}
		})
	}
}

func TestMappings(t *testing.T) {
	// Equation (10) for R 8, r 0.4 and n 36, with the mapped radius worked out separately.
	for mapping, r := range map[physics.Mapping]float64{"5a": 0.0500417293, "5b": 0.0500208568, "5c": 0.0500312930} {
		got, _ := physics.Che(physics.Ring{Radius: 8, ViaRadius: 0.4, Count: 36}, mapping)
		near(t, string(mapping), got, math.Sqrt(63.84)*math.Pow(math.Pi/72/r, math.Pi/72), 1e-9)
	}
}

func TestZeros(t *testing.T) {
	for mode, want := range map[physics.Mode]float64{ // Abramowitz and Stegun, table 9.5
		{0, 1}: 2.404825557695773, {1, 1}: 3.8317059702, {0, 2}: 5.5200781103,
		{2, 3}: 11.6198411721, {0, 10}: 30.6346064684, {8, 1}: 12.2250922640,
	} {
		near(t, "zero", mode.Zero(), want, 1e-10)
	}
}

func TestLosses(t *testing.T) {
	mode := physics.Mode{P: 1}
	r, err := physics.Exact(physics.Ring{Radius: 8, ViaRadius: 0.4, Count: 36}, mode)
	if err != nil {
		t.Fatal(err)
	}
	m := physics.Materials{Permittivity: 3.55, LossTangent: 0.0027, Thickness: 0.508, Conductivity: 5.8e7}
	f, q := m.Apply(r, mode)
	near(t, "lossless", mode.Frequency(r.EquivalentRadius, 3.55), 7.893758, 1e-7)
	near(t, "frequency", f, 7.8875, 1e-5)
	near(t, "conductor Q", q.Conductor, 1/(1/683.0+1/8652.0), 1e-3)
	near(t, "unloaded Q", q.Unloaded(), 233.6, 1e-3)

	m.Roughness = 1 // so rough that the planes' loss doubles
	rough, q := m.Apply(r, mode)
	near(t, "rough conductor Q", q.Conductor, 1/(2/683.0+1/8652.0), 1e-3)
	near(t, "rough frequency", rough, f, 0)
}

// A neighbouring zero would put the equivalent wall far from the vias.
func TestExactFindsTheModeAskedFor(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 60 {
		mode := physics.Mode{M: random.IntN(21), P: 1 + random.IntN(10)}
		ring := physics.Ring{Radius: 10, Count: int(mode.Zero() * (4 + 6*random.Float64()))}
		pitch := 20 * math.Sin(math.Pi/float64(ring.Count))
		ring.ViaRadius = pitch / 2 / (1.02 + 1.5*random.Float64())
		got, err := physics.Exact(ring, mode)
		if err != nil || got.EquivalentRadius < 10-ring.ViaRadius || got.EquivalentRadius > 10+ring.ViaRadius/10 {
			t.Errorf("%+v %+v: %+v, %v", ring, mode, got, err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for want, ring := range map[string]physics.Ring{
		"overlap":       {Radius: 6.3, ViaRadius: 0.3, Count: 80},
		"too far apart": {Radius: 8, ViaRadius: 0.3, Count: 8},
		"positive":      {Radius: math.NaN(), ViaRadius: 0.3, Count: 36},
	} {
		if _, err := physics.Exact(ring, physics.Mode{P: 3}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", ring, err, want)
		}
	}
}
