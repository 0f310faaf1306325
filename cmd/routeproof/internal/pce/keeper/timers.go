package keeper

import (
	"container/heap"
	"time"
)

// timers is a heap of things to do later. None can be cancelled: each checks that it is still wanted.
type timers []timer

type timer struct {
	at time.Time
	do func()
}

func (t *timers) set(at time.Time, do func()) { heap.Push(t, timer{at, do}) }

// ring does what is due.
func (t *timers) ring(now time.Time) {
	for len(*t) > 0 && !(*t)[0].at.After(now) {
		due, _ := heap.Pop(t).(timer)
		due.do()
	}
}

func (t *timers) Len() int           { return len(*t) }
func (t *timers) Less(i, j int) bool { return (*t)[i].at.Before((*t)[j].at) }
func (t *timers) Swap(i, j int)      { (*t)[i], (*t)[j] = (*t)[j], (*t)[i] }

func (t *timers) Push(x any) {
	added, _ := x.(timer)
	*t = append(*t, added)
}

func (t *timers) Pop() any {
	last := len(*t) - 1
	removed := (*t)[last]
	(*t)[last], *t = timer{}, (*t)[:last]
	return removed
}
