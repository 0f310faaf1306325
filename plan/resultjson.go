package plan

import (
	"encoding/json"
	"reflect"
	"time"

	"github.com/routeproof/routeproof/internal/base/jsonout"
	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/network"
)

// MarshalJSON writes the result as it stands in a saved plan.
func (r Result) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil) }

// AppendJSON appends what MarshalJSON returns. It is the fast way to stream many results.
func (r *Result) AppendJSON(out []byte) ([]byte, error) {
	out = append(out, '{')
	if r.ID != "" {
		out = jsonout.String(jsonout.Key(out, "id"), r.ID)
	}
	if r.HasDemand() {
		out = jsonout.String(jsonout.Key(out, "from"), r.From)
		out = jsonout.String(jsonout.Key(out, "to"), r.To)
		out = r.Demand.AppendFields(jsonout.Key(out, "demand"))
	}
	if r.Status != "" {
		out = jsonout.String(jsonout.Key(out, "status"), string(r.Status))
	}
	if r.Status.Answered() {
		out = jsonout.Number(jsonout.Key(out, "cost"), r.Cost)
	}
	if r.Status.Answered() || r.Status == Unknown {
		out = jsonout.Number(jsonout.Key(out, "lower_bound"), r.LowerBound)
	}
	if percent, ok := r.Availability.Get(); ok {
		out = jsonout.Number(jsonout.Key(out, "availability"), percent)
	}
	if minutes, ok := r.DowntimeMinutes.Get(); ok {
		out = jsonout.Number(jsonout.Key(out, "downtime_minutes"), minutes)
	}
	if len(r.Paths) > 0 {
		out = append(jsonout.Key(out, "paths"), '[')
		for i := range r.Paths {
			out = append(r.Paths[i].appendJSON(out), ',')
		}
		out[len(out)-1] = ']'
	}
	if r.Reason != nil {
		reason, err := json.Marshal(r.Reason)
		if err != nil {
			return nil, err
		}
		out = append(jsonout.Key(out, "reason"), reason...)
	}
	if len(r.Demand.Extra) > 0 {
		extra, _ := r.Demand.Extra.MarshalJSON() // Text always encodes.
		out = append(jsonout.Key(out, "extra"), extra...)
	}
	return r.appendDetails(out)
}

// appendDetails appends the members of the details and closes the object.
func (r *Result) appendDetails(out []byte) ([]byte, error) {
	if !reflect.ValueOf(&r.Details).Elem().IsZero() {
		details, err := json.Marshal(&r.Details)
		if err != nil {
			return nil, err
		}
		if members := details[1 : len(details)-1]; len(members) > 0 {
			if out[len(out)-1] != '{' {
				out = append(out, ',')
			}
			out = append(out, members...)
		}
	}
	return append(out, '}'), nil
}

// UnmarshalJSON reads what MarshalJSON writes.
func (r *Result) UnmarshalJSON(data []byte) error {
	var j resultJSON
	if err := json.Unmarshal(data, &j); err != nil {
		return err
	}
	return j.into(r, nil)
}

// A resultJSON is decoded in one pass: a member with its own UnmarshalJSON would be scanned twice more.
type resultJSON struct {
	ID         string          `json:"id"`
	From       string          `json:"from"`
	To         string          `json:"to"`
	Demand     json.RawMessage `json:"demand"`
	Status     Status          `json:"status"`
	Cost       float64         `json:"cost"`
	LowerBound float64         `json:"lower_bound"`
	Paths      []pathJSON      `json:"paths"`
	Reason     *Reason         `json:"reason"`

	Availability    network.Optional[float64] `json:"availability"`
	DowntimeMinutes network.Optional[float64] `json:"downtime_minutes"`

	Extra network.Extra `json:"extra"`
	Details
}

// into sets r. The results of a plan have few different demands, so seen, if not nil, remembers some by their text.
func (j *resultJSON) into(r *Result, seen map[string]*network.Demand) error {
	const mostSeen = 1024
	*r = Result{ID: j.ID, From: j.From, To: j.To, Status: j.Status, Cost: j.Cost, LowerBound: j.LowerBound, Reason: j.Reason, Details: j.Details}
	r.Availability, r.DowntimeMinutes = j.Availability, j.DowntimeMinutes
	if d := seen[string(j.Demand)]; d != nil {
		r.Demand = *d
	} else if len(j.Demand) > 0 {
		if err := r.Demand.UnmarshalJSON(j.Demand); err != nil {
			return err
		}
		if seen != nil && len(seen) < mostSeen {
			seen[string(j.Demand)] = new(r.Demand)
		}
	}
	if r.HasDemand() {
		r.Demand.ID, r.Demand.From, r.Demand.To = j.ID, j.From, j.To
	}
	r.Demand.Extra = j.Extra
	if j.Paths != nil {
		r.Paths = make([]Path, len(j.Paths))
	}
	for i := range j.Paths {
		r.Paths[i] = j.Paths[i].path()
	}
	return nil
}

// MarshalJSON writes the path with its delay in milliseconds.
func (p Path) MarshalJSON() ([]byte, error) { return p.appendJSON(nil), nil }

func (p *Path) appendJSON(out []byte) []byte {
	out = jsonout.Strings(append(out, `{"nodes":`...), p.Nodes)
	out = jsonout.Strings(append(out, `,"links":`...), p.Links)
	out = jsonout.Number(append(out, `,"cost":`...), p.Cost)
	if !p.DelayUnknown {
		out = units.AppendMillis(append(out, `,"delay":`...), p.Delay)
	}
	if roundTrip, ok := p.RoundTrip.Get(); ok {
		out = units.AppendMillis(append(out, `,"round_trip":`...), roundTrip)
	}
	if p.Km > 0 {
		out = jsonout.Number(append(out, `,"km":`...), p.Km)
	}
	if amount, ok := p.Amount.Get(); ok {
		out = jsonout.Number(append(out, `,"amount":`...), amount)
	}
	if percent, ok := p.Availability.Get(); ok {
		out = jsonout.Number(append(out, `,"availability":`...), percent)
	}
	if len(p.Segments) > 0 {
		out = append(out, `,"segments":[`...)
		for _, s := range p.Segments {
			out = append(s.appendJSON(out), ',')
		}
		out[len(out)-1] = ']'
	}
	return append(out, '}')
}

func (s Segment) appendJSON(out []byte) []byte {
	out = append(out, '{')
	if s.Node != "" {
		out = jsonout.String(jsonout.Key(out, "node"), s.Node)
	}
	if s.Link != "" {
		out = jsonout.String(jsonout.Key(out, "link"), s.Link)
	}
	if s.Label != 0 {
		out = jsonout.Number(jsonout.Key(out, "label"), float64(s.Label))
	}
	return append(out, '}')
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Path) UnmarshalJSON(data []byte) error {
	var j pathJSON
	if err := json.Unmarshal(data, &j); err != nil {
		return err
	}
	*p = j.path()
	return nil
}

type pathJSON struct {
	Nodes        []string                        `json:"nodes"`
	Links        []string                        `json:"links"`
	Cost         float64                         `json:"cost"`
	Delay        network.Optional[time.Duration] `json:"delay"`
	RoundTrip    network.Optional[time.Duration] `json:"round_trip"`
	Km           float64                         `json:"km"`
	Amount       network.Optional[float64]       `json:"amount"`
	Availability network.Optional[float64]       `json:"availability"`
	Segments     []Segment                       `json:"segments"`
}

func (j *pathJSON) path() Path {
	return Path{Nodes: j.Nodes, Links: j.Links, Cost: j.Cost, Delay: j.Delay.Or(0), DelayUnknown: !j.Delay.IsSet(), RoundTrip: j.RoundTrip, Km: j.Km, Amount: j.Amount, Availability: j.Availability, Segments: j.Segments}
}
