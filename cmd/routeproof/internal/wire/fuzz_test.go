package wire

import (
	"testing"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/job"
)

func FuzzRead(f *testing.F) {
	const net = `"network":{"nodes":[{"id":1,"name":"x"}],"links":[{"from":1,"to":"b","cost":2,"tag":"x"}]}`
	f.Add(`{` + net + `,"demands":[{"from":1,"to":"b"}],"defaults":{"paths":1},"options":{"time_limit":"2s","Seed":1}}`)
	f.Add(`{` + net + `,"services":[{"paths":[{"nodes":[1,"b"]}]}],"options":{"fail":[["b"]]}}`)
	f.Add(`{"format":"routeproof-plan","version":1,"kind":"paths",` + net + `,"results":[]}`)
	f.Add(`{"network":{"name":"a","hash":"b"},"options":{"export_mip":"x","shard":{"count":2}}}`)
	f.Add(`{"options":{"densities":[1],"targets":"a"}}`)
	f.Fuzz(func(t *testing.T, body string) {
		for _, kind := range job.Kinds() {
			r, err := Read(kind, []byte(body), new(catalog.Catalog))
			if err != nil {
				continue
			}
			if r.Options.ExportMIP != "" || r.Options.Shard.Count != 0 {
				t.Errorf("%s took an option that is not for clients", kind.Kind)
			}
			if kind.Takes&job.TakesNetwork != 0 && r.Network == nil {
				t.Errorf("%s passed without a network", kind.Kind)
			}
		}
	})
}
