package network

// NumCandidates returns the number of links that have a BuildCost.
func (n *Network) NumCandidates() int { return n.candidates }

// Without returns a network that lacks some links, and has all else that this one has.
func (n *Network) Without(drop func(*Link) bool) *Network {
	// Every part comes from a valid network, so nothing fails.
	b := Builder{Name: n.name, Reading: n.reading}
	for _, node := range n.Nodes() {
		_ = b.AddNode(node)
	}
	for _, link := range n.Links() {
		if !drop(&link) {
			_ = b.AddLink(link)
		}
	}
	_ = b.AddRiskGroups(n.RiskGroups()...)
	b.net.aliases, b.net.demands = n.aliases, n.demands
	rest, _ := b.Build()
	return rest
}

// Withholding is Without for links that are only planned. WithPlanned brings them back.
func (n *Network) Withholding(planned func(*Link) bool) *Network {
	rest := n.Without(planned)
	rest.withPlanned = n.WithPlanned()
	return rest
}

// WithPlanned returns the network with the candidates that its file marks as planned, which only an
// expansion may use. They are not saved with the network that withholds them.
func (n *Network) WithPlanned() *Network {
	if n.withPlanned == nil {
		return n
	}
	return n.withPlanned
}
