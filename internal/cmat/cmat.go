// Package cmat factors dense complex matrices, which gonum does not.
package cmat

import "math"

// Matrix is square, as a slice of rows.
type Matrix [][]complex128

// Identity returns the n×n unit matrix.
func Identity(n int) Matrix {
	data := make([]complex128, n*n)
	a := make(Matrix, n)
	for i := range a {
		a[i] = data[i*n : (i+1)*n]
		a[i][i] = 1
	}
	return a
}

// LU is a factored matrix.
type LU struct {
	a     Matrix
	order []int // the original index of each row
	sign  complex128
}

// block is how many columns are eliminated in one pass over the rows below.
const block = 4

// Factor overwrites a with its LU factors, with partial pivoting. A singular matrix gives
// non-finite solutions.
func Factor(a Matrix) LU {
	lu := LU{a: a, order: make([]int, len(a)), sign: 1}
	for i := range lu.order {
		lu.order[i] = i
	}
	for from := 0; from < len(a); from += block {
		to := min(from+block, len(a))
		lu.panel(from, to)
		if to == len(a) {
			break
		}
		for i := from + 1; i < to; i++ {
			for k := from; k < i; k++ {
				subtract(a[i][to:], a[i][k], a[k][to:])
			}
		}
		for _, row := range a[to:] {
			subtractBlock(row[to:], (*[block]complex128)(row[from:to]), a[from][to:], a[from+1][to:], a[from+2][to:], a[from+3][to:])
		}
	}
	return lu
}

// panel eliminates the columns [from, to), and updates those columns only.
func (lu *LU) panel(from, to int) {
	a := lu.a
	for k := from; k < to; k++ {
		pivot, largest := k, 0.0
		for i := k; i < len(a); i++ {
			if size := math.Abs(real(a[i][k])) + math.Abs(imag(a[i][k])); size > largest {
				pivot, largest = i, size
			}
		}
		if pivot != k {
			a[k], a[pivot] = a[pivot], a[k]
			lu.order[k], lu.order[pivot] = lu.order[pivot], lu.order[k]
			lu.sign = -lu.sign
		}
		inverse := 1 / a[k][k]
		for _, row := range a[k+1:] {
			row[k] *= inverse
			subtract(row[k+1:to], row[k], a[k][k+1:to])
		}
	}
}

func subtract(row []complex128, factor complex128, x []complex128) {
	for j := range row {
		row[j] -= factor * x[j]
	}
}

func subtractBlock(row []complex128, factors *[block]complex128, w, x, y, z []complex128) {
	w, x, y, z = w[:len(row)], x[:len(row)], y[:len(row)], z[:len(row)]
	for j := range row {
		row[j] -= (factors[0]*w[j] + factors[1]*x[j]) + (factors[2]*y[j] + factors[3]*z[j])
	}
}

// Det returns the determinant.
func (lu LU) Det() complex128 {
	det := lu.sign
	for i, row := range lu.a {
		det *= row[i]
	}
	return det
}

// Solve returns x with A·x = b.
func (lu LU) Solve(b []complex128) []complex128 {
	x := make([]complex128, len(b))
	for i, row := range lu.a {
		x[i] = b[lu.order[i]] - dot(row[:i], x)
	}
	for i := len(x) - 1; i >= 0; i-- {
		x[i] = (x[i] - dot(lu.a[i][i+1:], x[i+1:])) / lu.a[i][i]
	}
	return x
}

func dot(a, b []complex128) (sum complex128) {
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}
