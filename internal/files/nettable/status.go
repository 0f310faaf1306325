package nettable

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/table"
)

// A State is what a status says of a link.
type State int

// The states.
const (
	Unclear State = iota
	In            // service
	Out
	yes
	no
)

// Status returns what a cell says under its header, which decides what "yes" means.
func Status(header, cell string) State {
	state := stateOf(cell)
	switch {
	case state != yes && state != no:
		return state
	case table.Says(header, outWords) == (state == no):
		return In
	case !table.Says(header, outWords+" "+inWords) && strings.HasPrefix(cell, "0"): // Status 0 means well as often as ill.
		return Unclear
	}
	return Out
}

// StatusTag returns the tag of a link that is out of service: the cell's word, or for yes and no the header's.
func StatusTag(header, cell string) string {
	switch stateOf(cell) {
	case yes:
		return strings.ToLower(header)
	case no:
		return "down"
	default:
		return strings.ToLower(cell)
	}
}

func stateOf(cell string) State {
	switch table.Key(cell) {
	case "up", "upup", "active", "activated", "enabled", "inservice", "is", "isnr", "live", "operational", "operating", "inoperation", "ok", "online", "connected",
		"installed", "built", "asbuilt", "lit", "existing", "current", "available", "production", "inproduction", "prod", "inuse", "working", "ready", "running",
		"deployed", "provisioned", "commissioned", "complete", "completed", "normal", "unlocked",
		"aktiv", "inbetrieb", "actif", "enservice", "activo", "enservicio", "attivo", "ativo", "actief":
		return In
	case "down", "updown", "downdown", "admindown", "administrativelydown", "lowerlayerdown", "notpresent", "inactive", "deactivated", "disabled", "outofservice",
		"notinservice", "oos", "offline", "shutdown", "shut", "failed", "faulty", "broken", "cut", "outage", "unavailable", "disconnected", "suspended", "drained",
		"maintenance", "undermaintenance", "inmaintenance",
		"deprovisioning", "decommissioning", "decommissioned", "decom", "retired", "ceased", "cancelled", "canceled", "terminated",
		"removed", "deleted", "abandoned",
		"inaktiv", "ausserbetrieb", "stillgelegt", "inactif", "horsservice", "inactivo", "fueradeservicio":
		return Out
	}
	if isFuture(cell) {
		return Out
	}
	if isYes, err := units.ParseBool(cell); err == nil && isYes {
		return yes
	} else if err == nil {
		return no
	}
	return Unclear
}

func isFuture(cell string) bool {
	switch table.Key(cell) {
	case "planned", "planning", "proposed", "future", "design", "underconstruction", "inconstruction", "construction", "inbuild", "notbuilt", "ordered", "onorder",
		"pending", "provisioning", "geplant", "imbau", "planifié", "prévu", "planificado":
		return true
	}
	return false
}

// IsPlanned reports whether a cell that puts a link out of service may mean that it is yet to be built.
func IsPlanned(header, cell string) bool {
	state := stateOf(cell)
	return isFuture(cell) || state == no || (state == yes && table.Says(header, "planned proposed"))
}

func isState(cell string) bool { return stateOf(cell) != Unclear }

// A Way is what a cell of the column direction says.
type Way int

// The ways. There and Back mark the rows of a link that has one for each direction.
const (
	NoWay Way = iota
	OneWay
	TwoWay
	There
	Back
)

// WayOf reads a cell of the column direction.
func WayOf(cell string) Way {
	key := table.Key(cell)
	switch {
	case slices.Contains([]string{"directed", "oneway", "unidirectional", "uni", "simplex"}, key):
		return OneWay
	case slices.Contains([]string{"undirected", "twoway", "bidirectional", "bidir", "bi", "both", "duplex", "fullduplex"}, key), strings.Contains(cell, "<->"), strings.Contains(cell, "↔"):
		return TwoWay
	case strings.ContainsAny(cell, "<←"):
	case slices.Contains(strings.Fields(there), key):
		return There
	case slices.Contains(strings.Fields(back), key):
		return Back
	}
	return NoWay
}
