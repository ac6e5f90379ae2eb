package physics_test

import (
	"fmt"

	"github.com/siccgen/siccgen/physics"
)

func ExampleExact() {
	tm010 := physics.Mode{M: 0, P: 1}
	resonance, err := physics.Exact(physics.Ring{Radius: 8, ViaRadius: 0.4, Count: 36}, tm010)
	if err != nil {
		fmt.Println(err)
		return
	}
	materials := physics.Materials{Permittivity: 3.55, LossTangent: 0.0027, Thickness: 0.508, Conductivity: 5.8e7}
	frequency, q := materials.Apply(resonance, tm010)
	fmt.Printf("%.4f mm, %.4f GHz, Q %.0f\n", resonance.EquivalentRadius, frequency, q.Unloaded())
	// Output: 7.7148 mm, 7.8875 GHz, Q 234
}
