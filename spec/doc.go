// Package spec reads, checks and writes the TOML text that describes a cavity.
//
// [Parse] takes the text as people type and save it, with units, presets and defaults, and gives a
// [Spec] in mm and GHz. It refuses what could be read in two ways, and reports all of a file's
// faults at once as [Errors]. [Spec.TOML] writes the canonical text, which every later release reads.
//
// The format is described in docs/spec.md, and for programs by [Schema].
package spec
