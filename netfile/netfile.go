// Package netfile reads and writes networks and demands. It tells a file's
// format from its content, and accepts tables as spreadsheets save them.
package netfile

import (
	"io"

	"github.com/routeproof/routeproof/network"
)

// Options changes how a file is read. The zero Options suits most files.
type Options struct {
	// Name is what messages call a stream. A file is called by its path.
	Name string
}

// A Report says what was read.
type Report struct {
	// Format names the file's format, such as "csv" or "graphml".
	Format string `json:"format"`
	// Cost, Delay and Capacity say where the links' values came from.
	Cost     Source `json:"cost,omitzero"`
	Delay    Source `json:"delay,omitzero"`
	Capacity Source `json:"capacity,omitzero"`
	// EstimatedDelays counts the links whose delay comes from a length or from
	// coordinates, and UnknownDelays those that have none.
	EstimatedDelays int `json:"estimated_delays"`
	UnknownDelays   int `json:"unknown_delays"`
	// Notes record the choices that the reader made.
	Notes []string `json:"notes,omitempty"`
	// Warnings tell of things that may be mistakes. Show them to the user.
	Warnings []string `json:"warnings,omitempty"`
}

// A Source is the field of a file that a value came from. The zero Source
// means that the file has none.
type Source struct {
	Field string `json:"field"`
	Unit  string `json:"unit,omitempty"` // as in the file; empty for a plain number
}

// Read reads a network, with any demands that come with it, from a file in any
// supported format or from a folder of tables. The path "-" is standard input.
func Read(path string) (*network.Network, error) {
	net, _, err := ReadWith(path, Options{})
	return net, err
}

// ReadWith is Read with options. It also reports what it read.
func ReadWith(path string, options Options) (*network.Network, *Report, error) {
	return readPath(path)
}

// Decode is ReadWith for a stream. It opens no file.
func Decode(r io.Reader, options Options) (*network.Network, *Report, error) {
	return decode(r, options.Name)
}

// ReadDemands reads a file of demands for net. A row that cannot be understood
// is no error: it becomes a demand with a Fault.
func ReadDemands(path string, net *network.Network, options Options) ([]network.Demand, *Report, error) {
	return readDemands(path)
}

// DecodeDemands is ReadDemands for a stream.
func DecodeDemands(r io.Reader, net *network.Network, options Options) ([]network.Demand, *Report, error) {
	return decodeDemands(r, options.Name)
}
