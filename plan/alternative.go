package plan

// As returns the alternative in the form of a result for the same demand as r, with no lower bound.
func (a *Alternative) As(r *Result) Result {
	other := Result{
		ID: r.ID, From: r.From, To: r.To, Demand: r.Demand, Status: a.Status, Cost: a.Cost, Paths: a.Paths,
		Availability: a.Availability, DowntimeMinutes: a.DowntimeMinutes,
	}
	other.Shared, other.Separation = a.Shared, a.Separation
	return other
}
