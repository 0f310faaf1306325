package lp

import "math"

// An inverter inverts square matrices by Gauss-Jordan elimination with partial pivoting.
type inverter struct {
	rows    [][]float64 // the matrix, with the identity to its right
	entries []entry
	work    int64
}

// newInverter returns one whose matrix is all 0, for the caller to fill in.
func newInverter(size int) *inverter {
	v := &inverter{rows: make([][]float64, size)}
	for k := range v.rows {
		v.rows[k] = make([]float64, 2*size)
		v.rows[k][size+k] = 1
	}
	return v
}

// invert writes the inverse to into, and reports false if there is none. If it is stopped, into stays as it is.
func (v *inverter) invert(into [][]float64, stop func() bool) bool {
	rows, size := v.rows, len(v.rows)
	for k := range rows {
		if k%64 == 63 && stop() {
			return true
		}
		largest := k
		for r := k; r < size; r++ {
			if math.Abs(rows[r][k]) > math.Abs(rows[largest][k]) {
				largest = r
			}
		}
		rows[k], rows[largest] = rows[largest], rows[k]
		if math.Abs(rows[k][k]) < negligible {
			return false
		}
		v.eliminate(k)
	}
	for k := range rows {
		copy(into[k], rows[k][size:])
	}
	return true
}

// eliminate makes column k a unit vector.
func (v *inverter) eliminate(k int) {
	pivot := v.rows[k][k]
	v.entries = v.entries[:0]
	for at, value := range v.rows[k] {
		v.rows[k][at] = value / pivot
		if math.Abs(value) > negligible {
			v.entries = append(v.entries, entry{int32(at), value / pivot})
		}
	}
	for r, row := range v.rows {
		if factor := row[k]; r != k && math.Abs(factor) > negligible {
			for _, e := range v.entries {
				row[e.place] -= factor * e.value
			}
			v.work += int64(len(v.entries))
		}
	}
}
