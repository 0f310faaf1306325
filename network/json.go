package network

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"time"

	"github.com/routeproof/routeproof/internal/base/globe"
	"github.com/routeproof/routeproof/internal/base/jsonin"
)

type linkJSON struct {
	ID           jsonin.Name             `json:"id"`
	From         jsonin.Name             `json:"from"`
	To           jsonin.Name             `json:"to"`
	Cost         *float64                `json:"cost"`
	Delay        Optional[time.Duration] `json:"delay,omitzero"`
	Km           Optional[float64]       `json:"km,omitzero"`
	Geometry     lineJSON                `json:"geometry,omitempty"`
	Capacity     Optional[float64]       `json:"capacity,omitzero"`
	Loss         float64                 `json:"loss,omitempty"`
	SRLGs        jsonin.Names            `json:"srlg,omitempty"`
	Tags         jsonin.Names            `json:"tags,omitempty"`
	Directed     bool                    `json:"directed,omitempty"`
	CostBack     Optional[float64]       `json:"cost_back,omitzero"`
	DelayBack    Optional[time.Duration] `json:"delay_back,omitzero"`
	CapacityBack Optional[float64]       `json:"capacity_back,omitzero"`
	BuildCost    Optional[float64]       `json:"build_cost,omitzero"`
	Label        uint32                  `json:"label,omitempty"`
	LabelBack    uint32                  `json:"label_back,omitempty"`
	Extra        savedNumbers            `json:"extra,omitzero"`
	Availability Optional[float64]       `json:"availability,omitzero"`
	IGP          Optional[float64]       `json:"igp,omitzero"`
	IGPBack      Optional[float64]       `json:"igp_back,omitzero"`
}

// A lineJSON refuses a point that lacks a number, which encoding/json would take for 0.
type lineJSON [][2]float64

// UnmarshalJSON implements json.Unmarshaler.
func (line *lineJSON) UnmarshalJSON(data []byte) error {
	bad := errors.New("a link's geometry is a list of points, each a longitude and a latitude, such as [[4.83, 45.76], [5.72, 45.19]]")
	var points [][2]*float64
	if json.Unmarshal(data, &points) != nil {
		return bad
	}
	*line = make(lineJSON, len(points))
	for i, p := range points {
		if p[0] == nil || p[1] == nil {
			return bad
		}
		(*line)[i] = [2]float64{*p[0], *p[1]}
	}
	return nil
}

type networkJSON struct {
	Name  string      `json:"name,omitempty"`
	Nodes []Node      `json:"nodes"`
	Links []linkJSON  `json:"links"`
	SRLGs []RiskGroup `json:"srlgs,omitempty"`
}

func (l *Link) toJSON() linkJSON {
	return linkJSON{
		ID: jsonin.Name(l.ID), From: jsonin.Name(l.From), To: jsonin.Name(l.To),
		Cost: new(l.Cost), Delay: Optional[time.Duration]{l.Delay, !l.DelayUnknown}, Km: Optional[float64]{l.Km, l.Km > 0 || l.ZeroKm},
		Extra: savedNumbers(l.Columns), Geometry: l.Geometry,
		Capacity: l.Capacity, Loss: l.Loss, SRLGs: l.SRLGs, Tags: l.Tags, Directed: l.Directed,
		CostBack: l.CostBack, DelayBack: l.DelayBack, CapacityBack: l.CapacityBack, Label: l.Label, LabelBack: l.LabelBack,
		Availability: l.Availability, BuildCost: l.BuildCost,
		IGP: l.IGP, IGPBack: l.IGPBack,
	}
}

func (j *linkJSON) toLink() Link {
	if j.Km.value == 0 {
		j.Km.value = globe.Km(j.Geometry)
	}
	l := Link{
		ID: string(j.ID), From: string(j.From), To: string(j.To),
		Cost: 1, Delay: j.Delay.Or(FibreDelay(j.Km.value)), DelayUnknown: !j.Delay.set && j.Km.value == 0,
		Km: j.Km.value, ZeroKm: j.Km.set, Columns: Columns(j.Extra), Geometry: j.Geometry,
		Capacity: j.Capacity, Loss: j.Loss, SRLGs: j.SRLGs, Tags: j.Tags, Directed: j.Directed,
		CostBack: j.CostBack, DelayBack: j.DelayBack, CapacityBack: j.CapacityBack, Label: j.Label, LabelBack: j.LabelBack,
		Availability: j.Availability, BuildCost: j.BuildCost,
		IGP: j.IGP, IGPBack: j.IGPBack,
	}
	if j.Cost != nil {
		l.Cost = *j.Cost
	}
	return l
}

func (n *Network) toJSON() networkJSON {
	j := networkJSON{Name: n.name, Nodes: make([]Node, n.NumNodes()), Links: make([]linkJSON, n.NumLinks()), SRLGs: n.riskGroups}
	for i, node := range n.Nodes() {
		j.Nodes[i] = node
	}
	for i, link := range n.Links() {
		j.Links[i] = link.toJSON()
	}
	return j
}

// MarshalJSON writes the name, nodes, links and risk groups, with the native column names as
// keys. It leaves out the demands.
func (n *Network) MarshalJSON() ([]byte, error) { return json.Marshal(n.toJSON()) }

// UnmarshalJSON fills a new Network from what MarshalJSON writes. As in a
// table, a missing cost is 1 and a missing delay comes from km, or else from the geometry. A name may be a number.
func (n *Network) UnmarshalJSON(data []byte) error {
	var j struct {
		networkJSON
		Nodes []struct {
			Node
			ID    jsonin.Name  `json:"id"`
			SRLGs jsonin.Names `json:"srlg"`
		} `json:"nodes"`
		SRLGs []struct {
			ID           jsonin.Name       `json:"id"`
			Availability Optional[float64] `json:"availability"`
		} `json:"srlgs"`
	}
	if err := json.Unmarshal(data, &j); err != nil {
		return err
	}
	*n = Network{}
	b := Builder{Name: j.Name, net: n}
	for _, node := range j.Nodes {
		node.Node.ID, node.Node.SRLGs = string(node.ID), node.SRLGs
		if err := b.AddNode(node.Node); err != nil {
			return err
		}
	}
	for i := range j.Links {
		if err := b.AddLink(j.Links[i].toLink()); err != nil {
			return err
		}
	}
	for _, group := range j.SRLGs {
		if err := b.AddRiskGroups(RiskGroup{ID: string(group.ID), Availability: group.Availability.Or(100)}); err != nil {
			return err
		}
	}
	_, err := b.Build()
	return err
}

// Hash returns a fingerprint of the nodes, links and risk groups, as "sha256:" and hex digits.
func (n *Network) Hash() string {
	n.hashOnce.Do(func() {
		j := n.toJSON()
		j.Name = ""
		sum := sha256.New()
		_ = json.NewEncoder(sum).Encode(j) // A validated network has only finite numbers.
		n.hash = "sha256:" + hex.EncodeToString(sum.Sum(nil))
	})
	return n.hash
}
