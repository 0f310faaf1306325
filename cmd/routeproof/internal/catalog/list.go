package catalog

// A NetworkInfo sums up a network in service.
type NetworkInfo struct {
	Name    string `json:"name"`
	Hash    string `json:"hash"`
	Nodes   int    `json:"nodes"`
	Links   int    `json:"links"`
	Demands int    `json:"demands"`
	Stale   bool   `json:"stale,omitempty" doc:"Its files have changed to something that cannot be read. The server's log says why."`
}

// List sums up each network. It is never nil.
func (c *Catalog) List() []NetworkInfo {
	list := []NetworkInfo{}
	for _, e := range c.entries {
		net := e.Current().Network()
		list = append(list, NetworkInfo{e.Name, net.Hash(), net.NumNodes(), net.NumLinks(), len(net.Demands()), e.Stale()})
	}
	return list
}
