package demandtable

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/base/units"
	"github.com/routeproof/routeproof/internal/files/table"
)

// Sets of words, as in a table.Wording, that links and demands share.
const (
	DelayWords = "delay delays latency latencies owd latence latenz latencia latenza latentie retard retardo delai atraso ritardo verzogerung laufzeit " +
		"задержка 延迟 时延 遅延 " + table.RoundTrip
	RateWords = "bandwidth bw capacity speed rate bitrate datarate throughput cir cdr bandbreite kapazitat debit bandepassante capacite " +
		"anchodebanda capacidad capacidade capacita banda bandbreedte capaciteit 带宽 帯域"
	MostWords = "max maximum maximal maximale maxima maximo massima sla slo bound limit budget target required requirement req requested " +
		"guaranteed guarantee allowed threshold objective committed contracted upper ceiling tolerance acceptable cap"
	StatusWords = "status state statut etat zustand estado stato lifecycle"
)

const (
	sites   = "site pop city location loc town facility dc datacenter datacentre exchange standort ort ville ciudad sitio sede"
	devices = "node router device host hostname switch ne knoten noeud nodo"
	sides   = "end side termination term terminal endpoint point ende extremite extremo punto"
	backups = "backup standby secondary protection protect spare"
)

// endWordings makes "A-End Site" and "Termination Z". A site beats a device.
func endWordings(marks, words string) []table.Wording {
	return []table.Wording{
		{Needs: []string{marks + " " + words, sites}, May: sides + " name id code"},
		{Needs: []string{marks + " " + words, devices}, May: sides + " name id code"},
		{Needs: []string{marks + " " + words, sides}, May: "name id code"},
		{Needs: []string{words}, May: "name id code"},
	}
}

// Ends returns the columns of the two ends, which a table of links has too.
func Ends() (from, to table.Column) {
	from = table.Column{
		Name: "from", Required: true, Else: "start,a,u" + qualified("from,source,src,start,origin,a,1"),
		Also:     "source,src,origin,a end,end a,node a,a node,site a,a site,from node,source node,from site,source site,from id,source id",
		Wordings: endWordings("a 1 local near head", "from source src origin start originating ingress von quelle origine depart origen desde origem van"),
	}
	to = table.Column{
		Name: "to", Required: true, Else: "end,z,b,v" + qualified("to,target,destination,dest,dst,end,z,b,2"),
		Also: "target,destination,dest,dst,sink,z end,b end,end z,end b,node z,node b,z node,b node,site z,site b,z site,b site," +
			"to node,target node,destination node,to site,target site,destination site,to id,target id",
		Wordings: endWordings("z b 2 remote far tail peer", "to target destination dest dst terminating egress nach ziel vers arrivee destino hasta destinazione naar"),
	}
	return from, to
}

// qualified returns headers such as "source city", "router a" and "a site", each after a comma.
func qualified(roles string) string {
	var all strings.Builder
	for _, noun := range [...]string{"node", "site", "id", "name", "city", "router", "device", "pop", "location", "endpoint", "side"} {
		for word := range strings.SplitSeq(roles, ",") {
			for _, part := range [...]string{",", word, noun, ",", noun, word} {
				all.WriteString(part)
			}
		}
	}
	return all.String()
}

// vocabulary has what people call the demand fields. A field that it lacks goes by its name.
func vocabulary() map[string]table.Column {
	worded := func(may string, needs ...string) []table.Wording { return []table.Wording{{Needs: needs, May: may}} }
	avoided := func(what, words string) table.Column {
		return table.Column{Also: "avoid " + what + ",exclude " + what + "s", Wordings: worded("to", "avoid exclude excluded forbidden", words)}
	}
	const trip = " oneway twoway 2way time e2e endtoend path service each per"
	return map[string]table.Column{
		"paths": {Also: "k,number of paths,path count", Wordings: worded("disjoint diverse", "paths routes", "number no num nr n count")},
		"disjoint": {
			Also:     "disjointness,diversity",
			Wordings: worded("type level kind class required requirement route path", "diverse diversity disjoint disjointness separation separacy diversite diversitat"),
		},
		"max_delay": {
			Also:     "max latency,maximum delay,maximum latency,delay bound,latency bound,delay limit,latency limit,delay max,latency max,delay,latency",
			Wordings: worded(MostWords+trip, DelayWords),
		},
		"max_backup_delay": {Also: "max backup latency", Wordings: worded(MostWords+trip, DelayWords, backups)},
		"max_total_delay":  {Also: "max total latency"},
		"max_hops":         {Also: "maximum hops,hop limit", Wordings: worded("count number", "hop hops", MostWords)},
		"max_loss":         {Wordings: worded("packet frame rate ratio "+MostWords, "loss plr flr")},
		"max_skew":         {Wordings: worded(MostWords+" "+DelayWords, "skew differential")},
		"min_availability": {
			Also:   "availability,minimum availability,sla availability,availability sla,required availability,availability target,uptime",
			Ranked: true, Shows: table.ShowsAvailability, ShareOf: "time",
		},
		"min_delay": {Also: "min latency,minimum delay,minimum latency"},
		"bandwidth": {
			Also: "bw,traffic,capacity", Else: "volume,traffic volume,demand volume,demand value", Akin: "demand,amount,size,value,flow,load,speed,gbps,mbps",
			Wordings: worded("required requested req ordered committed commit guaranteed min minimum service circuit port line data bit information", RateWords+" traffic @"),
		},
		"both_ways":   {Wordings: worded("is full traffic", "bidirectional bidir bidi duplex twoway bothdirections bidirektional bidirectionnel")},
		"avoid_nodes": avoided("node", "node nodes site sites pop pops city cities"),
		"avoid_links": avoided("link", "link links"),
		"avoid_srlgs": avoided("srlg", "srlg srlgs duct ducts riskgroup riskgroups"),
		"avoid_tags":  avoided("tag", "tag tags"),
		"value":       {Tentative: true, Ranked: true, Unlisted: true},
		"pinned":      {Tentative: true},
		"minimize":    {Also: "minimise"},
		"deadline":    {Shows: func(cell string) bool { return !table.IsDate(cell) }},
	}
}

// protectedColumn is no field. It gives the number of paths where the row does not.
func protectedColumn() table.Column {
	return table.Column{
		Name: "protected", Unlisted: true, Shows: func(cell string) bool { return pathsFor(cell) > 0 },
		Wordings: []table.Wording{{
			Needs: []string{"protected protection redundant redundancy resilient resilience resiliency geschutzt protege protegido"},
			May:   "is type level scheme required class",
		}},
	}
}

// pathsFor returns the paths that a kind of protection takes, or 0 if it is unknown.
func pathsFor(protection string) int {
	yes, err := units.ParseBool(protection)
	switch word := strings.ReplaceAll(strings.ToLower(protection), " ", ""); {
	case yes, slices.Contains([]string{"1+1", "1:1", "protected", "redundant", "dual"}, word):
		return 2
	case err == nil, slices.Contains([]string{"1+0", "unprotected", "none", "single"}, word):
		return 1
	}
	return 0
}

// SaysSomething reports whether a column has a value other than "no" or "none".
func SaysSomething(values []string) bool {
	return slices.ContainsFunc(values, func(v string) bool {
		yes, err := units.ParseBool(v)
		return yes || (err != nil && !slices.Contains([]string{"", "none", "na"}, table.Key(v)))
	})
}

// doubts lists the unused columns of demands that may be requirements.
func doubts() []table.Doubt {
	const notKept = "it looks like a requirement, which the answer may not meet"
	notOne := func(values []string) bool {
		return slices.ContainsFunc(values, func(v string) bool { return v != "1" && v != "1.0" })
	}
	says := func(words string) func([]string) bool {
		return func(values []string) bool {
			return slices.ContainsFunc(values, func(v string) bool { return table.Says(v, words) })
		}
	}
	return []table.Doubt{
		{Words: "jitter pdv ifdv gigue variation availability avail uptime nines disponibilite disponibilidad verfugbarkeit reliability mtbf mttr osnr", Why: notKept},
		{
			Words: "diversefrom diverseto diversewith diverseof disjointfrom disjointwith disjointto separatefrom diversitygroup diversitypartner pairedwith mate",
			Why:   "it seems to keep orders apart; rows that share a name in the column group get disjoint paths",
		},
		{Words: "diverse diversity disjoint separation separacy", Why: notKept, Meaning: "disjoint", When: SaysSomething},
		{Words: "protected protection unprotected redundant redundancy resilient resilience resiliency restoration " + backups, Why: notKept, When: SaysSomething},
		{Words: DelayWords, Why: "it may bound the delay", Meaning: "max_delay"},
		{Words: "bidirectional bidir duplex symmetric symmetrical direction", Why: notKept, Meaning: "both_ways", When: SaysSomething},
		{Words: "quantity qty count circuits units copies wavelengths waves lambdas channels anzahl menge quantite nombre cantidad", Unless: "hop", Why: "each row counts as one demand; repeat the row, or multiply its bandwidth", When: notOne},
		{Words: "unit uom", Unless: "business price", Why: "it may give the unit of another column; put the unit in that column's header or cells"},
		{Words: RateWords, Why: "it may be the bandwidth", Meaning: "bandwidth", IfAbsent: true},
		{Words: StatusWords, Why: "some orders seem to be cancelled; all are answered", When: says("cancelled canceled ceased withdrawn rejected")},
		{
			Words: "must required requirement requirements constraint constraints mandatory forbidden prohibited excluded exclusion exclusions avoided " +
				"through waypoint waypoints transit via budget guaranteed slo hops loss encrypted encryption",
			Unless: "date by", Why: notKept, When: SaysSomething,
		},
	}
}
