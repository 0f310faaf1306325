package approx

import "context"

// Augment finds p paths by adding one restricted shortest path at a time, the
// ith within i·D in a graph where the flow so far can be undone for nothing.
//
// Their delays add up to at most p(p+1)D/2, and their costs to at most
// (p+1)(1+ε)/2·OPT and p(1+ε)·OPTF.
//
// It runs RSP p times. It is the thesis's k-RDP (section 3.5), and for two paths
// Orda and Sprintson's 2DP-1 (section 3.2).
func Augment(ctx context.Context, p *Problem) (Answer, error) {
	return (&solver{Problem: *p}).run(ctx, func(ctx context.Context, s *solver, _, _ flow) (flow, error) {
		return s.addPaths(ctx, s.Epsilon)
	})
}

func (s *solver) addPaths(ctx context.Context, epsilon float64) (f flow, err error) {
	for i := range int64(s.Paths) {
		r := s.residual(f, delayForgotten)
		found, err := RSP(ctx, &Problem{G: r.Graph, Cost: r.Cost, From: s.From, To: s.To, Bound: (i + 1) * s.Bound, Epsilon: epsilon})
		if i == 0 { // No path within D is cheaper than the best one.
			s.lower = max(s.lower, int64(s.Paths)*found.Lower)
		}
		if err != nil {
			return nil, err
		}
		f = s.apply(r, found.Paths[0])
	}
	return f, nil
}
