package main

import (
	"encoding/json"

	"github.com/spf13/cobra"

	"github.com/siccgen/siccgen/spec"
)

func (a *app) schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "schema",
		Short:   "Print the spec's JSON Schema, for editors and front ends",
		Example: "  siccgen schema > siccgen.schema.json",
		Args:    cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			schema := spec.Schema()
			return a.print(json.RawMessage(schema), string(schema))
		},
	}
}
