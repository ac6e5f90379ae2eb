package main

import "github.com/spf13/cobra"

// version is the release. The Makefile reads it from this line.
const version = "0.1.0"

// protocol changes only if a front end written for an earlier release would stop working.
const protocol = 1

func (a *app) versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  siccgen version --json",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			return a.print(map[string]any{"version": version, "protocol": protocol}, "siccgen "+version+"\n")
		},
	}
}
