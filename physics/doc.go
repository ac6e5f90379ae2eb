// Package physics gives the resonance and the losses of a closed ring of vias between two planes.
//
// Each model turns a [Ring] into the radius of the solid wall that resonates alike, and
// [Mode.Frequency] turns that into a frequency. [Yan] and [Che] are the formulas of Luan and Tan,
// "Equivalent Radius Analytic Formulas of Substrate Integrated Cylindrical Cavity"; [Exact] solves
// the field. Lengths are in mm and frequencies in GHz.
package physics
