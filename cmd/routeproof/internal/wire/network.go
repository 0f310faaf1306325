package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/catalog"
	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/network"
)

// A NetworkField is the name of a network that the server holds, a NetworkName, or a whole network.
type NetworkField struct{ json.RawMessage }

func (f NetworkField) given() bool { return len(f.RawMessage) > 0 && string(f.RawMessage) != "null" }

// A NetworkName stands for a network that the server holds.
type NetworkName struct {
	Name string `json:"name"`
	Hash string `json:"hash,omitempty" doc:"A fingerprint of the nodes and links. A request that gives one is refused with 409 once the network has changed."`
}

// setNetwork reads a request's network. A name is only ever looked up in the catalog.
func (r *Request) setNetwork(field NetworkField, networks *catalog.Catalog) error {
	switch {
	case !field.given():
		return errors.New(`the request has no "network"; give the name of one that the server holds, or an object with nodes and links`)
	case field.RawMessage[0] == '"':
		return r.setHeld(NetworkName{Name: unquote(field.RawMessage)}, networks)
	case field.RawMessage[0] != '{':
		return errors.New("network must be a name, or an object with nodes and links")
	}
	if err := r.reviewKeys(field.RawMessage); err != nil {
		return fmt.Errorf("network: %w", err)
	}
	net := new(network.Network)
	err := net.UnmarshalJSON(field.RawMessage)
	if err == nil {
		r.Network = net
		return nil
	}
	var named struct {
		NetworkName
		Nodes, Links json.RawMessage
	}
	if json.Unmarshal(field.RawMessage, &named) == nil && named.Name != "" && named.Nodes == nil && named.Links == nil {
		return r.setHeld(named.NetworkName, networks)
	}
	return fmt.Errorf("network: %w", plainly(err, "it"))
}

// unquote returns the text of a valid JSON string.
func unquote(quoted []byte) string {
	if !bytes.ContainsRune(quoted, '\\') { // Nearly every request takes this way.
		return string(quoted[1 : len(quoted)-1])
	}
	var text string
	_ = json.Unmarshal(quoted, &text)
	return text
}

func (r *Request) setHeld(named NetworkName, networks *catalog.Catalog) error {
	const longestName = 500
	entry, err := networks.Find(words.ClipTo(named.Name, longestName))
	if err != nil {
		return markedError{err, ErrNoNetwork}
	}
	r.Held, r.Compiled = entry.Name, entry.Current()
	if hash := r.Compiled.Network().Hash(); named.Hash != "" && named.Hash != hash {
		return markf(ErrChanged, "the network %q has changed, and its hash is now %s; give its name alone to use it as it is", entry.Name, hash)
	}
	return nil
}
