package plan

import "github.com/routeproof/routeproof/network"

// A Method describes one way to solve a job. Each solver package lists its own.
type Method struct {
	Name      string `json:"name"`
	Command   string `json:"command"`
	Problem   string `json:"problem"`
	Guarantee string `json:"guarantee"` // "none" if there is none
	Section   string `json:"section"`   // of the thesis; empty for a method from elsewhere
	// Honours holds the demand fields that the method acts on. It refuses a demand
	// with any other, unless that field binds no route or has nothing to act on.
	Honours network.FieldSet `json:"-"`
}

// A Comparison says how one method fared beside the others on the same input.
type Comparison struct {
	Method    string `json:"method"`
	Guarantee string `json:"guarantee"`
	// Skipped says why the method does not fit the input; the rest is then empty.
	Skipped string `json:"skipped,omitempty"`

	// Status, Value and Gap describe the method's answer as a whole. Gap is the
	// share by which Value lies above the best known lower bound.
	Status Status                    `json:"status,omitempty"`
	Value  network.Optional[float64] `json:"value,omitzero"`
	Gap    network.Optional[float64] `json:"gap,omitzero"`

	// These count demands. A demand is refused if the method cannot honour one of
	// its constraints, and missed if it has an answer that the method did not find.
	Met     int `json:"met"`
	Relaxed int `json:"relaxed"`
	Missed  int `json:"missed"`
	Refused int `json:"refused,omitempty"`

	// A cost ratio is against the optimum, and a delay ratio against the bound.
	MeanCostRatio   network.Optional[float64] `json:"mean_cost_ratio,omitzero"`
	WorstCostRatio  network.Optional[float64] `json:"worst_cost_ratio,omitzero"`
	MeanDelayRatio  network.Optional[float64] `json:"mean_delay_ratio,omitzero"`
	WorstDelayRatio network.Optional[float64] `json:"worst_delay_ratio,omitzero"`
	// Congestion is the largest load over capacity in a placement.
	Congestion network.Optional[float64] `json:"congestion,omitzero"`

	Seconds float64 `json:"seconds"`
}
