package exact

// Work returns the work of the last search, in the steps of Limit.Work.
func (s *Solver) Work() int64 { return s.p.Work }
