package main

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"siccgen": main})
}

// In the scripts, "status N ARGS" runs siccgen and wants that exit status, and with --json one
// JSON object on standard output.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS("../../examples")) },
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": func(ts *testscript.TestScript, _ bool, args []string) {
				if err := ts.Exec("siccgen", args[1:]...); err == nil && args[0] != "0" || err != nil && err.Error() != "exit status "+args[0] {
					ts.Fatalf("got %v, want exit status %s", err, args[0])
				}
				var object map[string]any
				if strings.Contains(strings.Join(args, " "), "--json") {
					ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &object))
				}
			},
		},
	})
}

func TestEveryCommandHasAnExample(t *testing.T) {
	var visit func(*cobra.Command)
	visit = func(cmd *cobra.Command) {
		if !cmd.Hidden && !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
		for _, sub := range cmd.Commands() {
			visit(sub)
		}
	}
	visit(new(app).root())
}

func TestInterruptWritesNothing(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	const spec = "../../examples/two-port.toml"
	out := filepath.Join(t.TempDir(), "out")
	for _, args := range [][]string{{"generate", spec}, {"library", spec}, {"sweep", spec, "--vary", "cavity.frequency=9:11:99"}} {
		var stdout, stderr bytes.Buffer
		status := run(ctx, append(args, "-o", out), nil, &stdout, &stderr)
		if _, err := os.Stat(out); status != 1 || err == nil || !strings.Contains(stderr.String(), "interrupted") {
			t.Errorf("%v: status %d, %s", args, status, &stderr)
		}
	}
}
