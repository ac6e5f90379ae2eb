//go:build linux

package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// limited runs the command under a shell's ulimit, and returns its exit status and output.
func limited(limit string, args ...string) (int, string) {
	cmd := exec.Command("sh", append([]string{"-c", "ulimit " + limit + ` && exec "$0" "$@"`, binary}, args...)...)
	cmd.Env = append(os.Environ(), "GOMAXPROCS=2")
	out, _ := cmd.CombinedOutput()
	return cmd.ProcessState.ExitCode(), string(out)
}

func TestPastALimitUnderOneGigabyte(t *testing.T) {
	const spec = "../examples/two-port.toml"
	huge := filepath.Join(t.TempDir(), "huge")
	if err := os.WriteFile(huge, nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(huge, 2<<30); err != nil {
		t.Fatal(err)
	}
	for want, args := range map[string][]string{
		"64 KB":      {"design", huge},
		"64 MB":      {"measure", huge},
		"vias.count": {"design", spec, "--set", "vias.count=5000"},
		"vias.pitch": {"design", spec, "--set", "vias.pitch=0.01mm"},
		"10000":      {"sweep", spec, "--vary", "cavity.frequency=8:12:1000000000"},
	} {
		if status, out := limited("-v 1048576", args...); status != 2 || !strings.Contains(out, want) {
			t.Errorf("%v: status %d, want 2 and %q:\n%.500s", args, status, want, out)
		}
	}
}

// A limit on file size stands in for a full disk.
func TestFullDiskLeavesTheEarlierOutput(t *testing.T) {
	dir := generate(t, "../examples/two-port.toml")
	before := t.TempDir()
	if err := os.CopyFS(before, os.DirFS(dir)); err != nil {
		t.Fatal(err)
	}
	status, out := limited("-f 40", "generate", "../examples/two-port.toml", "-o", dir, "--set", "cavity.frequency=11GHz")
	if status != 1 || !strings.Contains(out, "nothing there was changed") {
		t.Errorf("status %d:\n%s", status, out)
	}
	if diff, err := exec.Command("diff", "-r", before, dir).CombinedOutput(); err != nil {
		t.Errorf("%v\n%.500s", err, diff)
	}
}
