package main

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
)

// notices returns the licences of Go and of the modules in a system's binary, which ask to go with it.
func notices(system string) ([]byte, error) {
	const format = `{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}{{if eq .ImportPath "runtime"}}Go {{.Root}}{{end}}`
	cmd := exec.Command("go", "list", "-deps", "-f", format, "./cmd/siccgen")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system)
	list, err := output(cmd)
	if err != nil {
		return nil, err
	}
	licence := regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice)`)
	var text []byte
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(string(list)))) {
		module, dir, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, fmt.Errorf("the source of %s: %w; run go mod download", module, err)
		}
		text = fmt.Appendf(text, "==== %s ====\n\n", module)
		for _, entry := range entries {
			if entry.IsDir() || !licence.MatchString(entry.Name()) {
				continue
			}
			data, err := os.ReadFile(dir + "/" + entry.Name())
			if err != nil {
				return nil, err
			}
			text = fmt.Appendf(text, "%s\n", data)
		}
	}
	return text, nil
}
