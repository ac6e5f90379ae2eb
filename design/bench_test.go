package design_test

import "testing"

func BenchmarkClosed(b *testing.B) {
	for b.Loop() {
		build(b)
	}
}

func BenchmarkTwoPort(b *testing.B) {
	for b.Loop() {
		build(b, "feed.bandwidth=100 MHz")
	}
}
