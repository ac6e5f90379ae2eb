// Command validate simulates specs in openEMS, and prints a Markdown table that compares the
// resonance found there with siccgen's. Run it from the repository's root:
//
//	go run ./tools/validate [-density 1] [-threads 1] [-o DIR] [SPEC...]
//
// Without a spec it takes three examples. The exit status is 1 if a run fails or misses the goal.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	var s simulator
	flag.Float64Var(&s.density, "density", 1, "divides the size of openEMS's cells")
	flag.IntVar(&s.threads, "threads", 1, "for openEMS; 0 is one for each core")
	flag.StringVar(&s.folder, "o", "", "keep the scripts and their Touchstone files in this `folder`")
	flag.Parse()
	specs := flag.Args()
	if len(specs) == 0 {
		specs = []string{"examples/two-port.toml", "examples/fr4-5g8.toml", "examples/24ghz.toml"}
	}
	if err := validate(s, specs); err != nil {
		fmt.Fprintln(os.Stderr, "validate:", err)
		os.Exit(1)
	}
}

func validate(s simulator, specs []string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if s.folder == "" {
		if s.folder, err = os.MkdirTemp("", "siccgen-validate"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(s.folder)) }()
	}
	fmt.Println(heading)
	var missed []error
	for _, path := range specs {
		c, err := s.compare(ctx, path)
		if err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
		fmt.Println(c.row())
		if !c.meetsGoal() {
			missed = append(missed, fmt.Errorf("%s misses the goal of %g %% in frequency and %g %% in loaded Q", path, frequencyGoal, qGoal))
		}
	}
	return errors.Join(missed...)
}
