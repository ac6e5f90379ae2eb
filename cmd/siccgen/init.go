package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/siccgen/siccgen/templates"
)

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:       "init [TEMPLATE]",
		Short:     "Print a commented starter spec",
		Long:      "Print a commented starter spec: " + strings.Join(templates.Names(), ", ") + ". The default is " + templates.Default + ".",
		Example:   "  siccgen init > resonator.toml\n  siccgen init panel > panel.toml",
		Args:      cobra.MaximumNArgs(1),
		ValidArgs: templates.Names(),
		RunE: func(_ *cobra.Command, args []string) error {
			name := append(args, templates.Default)[0]
			text, err := templates.Spec(name)
			if err != nil {
				return usage("%v", err)
			}
			return a.print(map[string]string{"template": name, "spec": text}, text)
		},
	}
}
