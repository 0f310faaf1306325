package plan

import (
	"bytes"
	"encoding/json"
	"slices"
)

// A Proof shows that no answer is better than a result says. The format, and why
// it is sound, is in docs/proofs.md. Its delays are microseconds.
type Proof struct {
	// Steps prove the result's own claim.
	Steps []Step `json:"steps"`
	// Below are the steps for a max_delay of 1 µs less than a frontier's step or a least_max_delay.
	Below []Step `json:"below,omitzero"`
	// Above are the steps that extend a frontier's last step to a max_delay of Until, or to none.
	Above []Step `json:"above,omitzero"`
	Until *int64 `json:"until,omitempty"`
	// Alternatives are the steps that show that no answer was passed over before the last
	// alternative, or with NoMore that there is none after it either.
	Alternatives []Step `json:"alternatives,omitzero"`
	NoMore       bool   `json:"no_more,omitempty"`
	// Witness lists the links of paths that work at a least_max_delay.
	Witness [][]string `json:"witness,omitzero"`

	// A malformed proof is a fault for the verifier to report, so the plan still opens, and keeps it.
	malformed error
	text      json.RawMessage
}

// A Rule names a kind of Step.
type Rule string

// The first four rules split a case, and the others close one.
const (
	RuleHold   Rule = "hold"
	RuleNext   Rule = "next"
	RuleWithin Rule = "within"
	RuleSafer  Rule = "safer"
	RuleBound  Rule = "bound"
	RuleBroken Rule = "broken"
)

// A Step is one node of a proof's tree.
type Step struct {
	Rule Rule `json:"rule"`
	// Path is the number, from 0, of the path that a split is about.
	Path *int `json:"path,omitempty"`
	// Element, like a key of Prices, is "link:ID", "node:ID" or "srlg:ID".
	Element string `json:"element,omitempty"`
	Link    string `json:"link,omitempty"`
	// Risk is where safer splits.
	Risk *int64 `json:"risk,omitempty"`
	// Cost is a bound's weight on cost. Delay is its weight on delay, or where within splits.
	Cost   int64            `json:"cost,omitempty"`
	Delay  *int64           `json:"delay,omitempty"`
	Prices map[string]int64 `json:"prices,omitempty"`
	Floors []int64          `json:"floors,omitempty"`
}

// Err says why the saved proof could not be read, or is nil.
func (p *Proof) Err() error { return p.malformed }

type proofJSON Proof

// MarshalJSON writes the proof, and a malformed one as it was read.
func (p *Proof) MarshalJSON() ([]byte, error) {
	if p.malformed != nil {
		return p.text, nil
	}
	return json.Marshal((*proofJSON)(p))
}

// UnmarshalJSON reads any JSON value. If that is no proof, Err says why.
func (p *Proof) UnmarshalJSON(data []byte) error {
	*p = Proof{}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode((*proofJSON)(p)); err != nil {
		*p = Proof{malformed: err, text: slices.Clone(data)}
	}
	return nil
}

// Provable reports whether the result makes a claim that a proof can back.
func (r *Result) Provable() bool {
	byFallback := r.Status == Relaxed && r.Shared != nil
	return r.Status.Met() || r.Status == Infeasible || byFallback
}

// Ranked reports whether the result claims that its Alternatives are the next best answers.
func (r *Result) Ranked() bool {
	return r.Status.Answered() && r.Alternatives != nil && !r.AlternativesCut
}
