package scratch

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestQueuePopsInOrder(t *testing.T) {
	rng, q := rand.New(rand.NewPCG(1, 2)), new(Queue)
	for round := range 200 {
		// Spans that are far too small or large send keys to the heap, or crowd one list.
		last, stride := rng.Int64N(2000)-1000, int64(1)<<rng.IntN(24)
		q.Reset(last, int64(1)<<rng.IntN(30))
		var keys, waiting []int64
		for range 400 {
			if len(waiting) == 0 || rng.IntN(5) < 3 {
				key := last + rng.Int64N(stride+stride/8+1) - stride/8
				q.Push(key, int32(len(keys)))
				keys, waiting = append(keys, key), append(waiting, key)
				continue
			}
			slices.Sort(waiting)
			key, item := q.Pop()
			if key != waiting[0] || keys[item] != key {
				t.Fatalf("round %d: popped key %d with the item of key %d, want %d", round, key, keys[item], waiting[0])
			}
			if last, waiting = key, waiting[1:]; q.Empty() != (len(waiting) == 0) {
				t.Fatalf("round %d: empty is %t with %d keys left", round, q.Empty(), len(waiting))
			}
		}
	}
}
