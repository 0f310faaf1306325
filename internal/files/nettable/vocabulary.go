package nettable

import (
	"slices"
	"strings"

	"github.com/routeproof/routeproof/internal/files/demandtable"
	"github.com/routeproof/routeproof/internal/files/table"
)

// Sets of words, as in a table.Wording.
const (
	priceWords = "cost costs price prices mrc mrr opex tariff charge charges fee fees rent rental lease kosten preis miete cout prix tarif " +
		"coste costo precio prezzo preco custo prijs стоимость цена 成本 价格 費用"
	periodWords = "month monthly mo mth pm year yearly yr annual annum pa monat monatlich monatliche jahr mois mensuel mes mensual mese mensile maand"
	priceMay    = periodWords + " per pro par por al recurring link circuit total net list"
	delayMay    = "link fibre fiber propagation oneway twoway 2way time measured avg average mean median typical estimated est expected nominal " +
		"actual circuit span route path unidirectional te"
	rateMay     = "link port line circuit interface if commit committed max maximum total installed provisioned nominal data bit information"
	lengthWords = "length len distance dist mileage lange laenge entfernung strecke longueur longitud distancia distanza lunghezza comprimento " +
		"lengte afstand длина 长度 距离 距離"
	lengthMay = "route fibre fiber cable span link path circuit optical total section segment physical sheath otdr"
	riskWords = "srlg srlgs srg srgs riskgroup riskgroups sharedrisk sharedrisks sharedrisklinkgroup sharedrisklinkgroups duct ducts conduit conduits " +
		"trench trenches risikogruppe risikogruppen"
	listMay  = "# id ids name names list group groups number numbers no values a b c shared link"
	placeMay = "site node gps geo wgs84 dd decimal dms"
	there    = "az ab atoz atob forward fwd"
	back     = "za ba ztoa btoa back backward reverse rev return"
	// A column with one of these words says yes of a link that is in service, or that is out of it.
	inWords  = "enabled enable active inservice operational available usable up live lit built installed inuse aktiv actif activo"
	outWords = "disabled inactive down maintenance outofservice oos decommissioned ceased retired planned proposed shutdown drained failed faulty " +
		"deleted excluded offline unavailable wartung"
)

func worded(may string, needs ...string) []table.Wording {
	return []table.Wording{{Needs: needs, May: may}}
}

func costWordings() []table.Wording {
	return costWordingsOf(priceWords)
}

// MapCostWordings are those of a cost among a map's attributes. There a bare
// "lease" records the right of way, as a number or a term, more often than a price.
func MapCostWordings() []table.Wording {
	prices := strings.Replace(priceWords, " lease ", " ", 1)
	return costWordingsOf(prices, table.Wording{Needs: []string{"lease", prices + " @ " + periodWords}, May: priceMay})
}

func costWordingsOf(prices string, more ...table.Wording) []table.Wording {
	return slices.Concat(worded(priceMay+" "+there, prices), more, worded(priceMay+" amount rate", "@", periodWords),
		worded("link te igp ospf isis admin routing "+there, "metric cost weight"), worded("amount", "@"))
}

func statusWordings() []table.Wording {
	const may = "is in under link circuit line cable fibre fiber if admin administrative oper operational operating service build current flag mode"
	return worded(may, demandtable.StatusWords+" "+inWords+" "+outWords)
}

func varies(values []string) bool {
	return slices.ContainsFunc(values, func(v string) bool {
		return table.Key(v) != table.Key(values[0]) || (table.Key(v) == "" && v != values[0])
	})
}

func hasNumber(values []string) bool {
	return slices.ContainsFunc(values, func(v string) bool {
		return !table.IsDate(v) && v[0] >= '0' && v[0] <= '9' && slices.ContainsFunc([]byte(v), func(c byte) bool { return c >= '1' && c <= '9' })
	})
}

const riskDoubt = "it may name risks that paths should not share"

func availabilityDoubt() table.Doubt {
	return table.Doubt{
		Words: "availability uptime disponibilite disponibilidad verfugbarkeit", Why: "it may say how often something is up", Meaning: "availability", IfAbsent: true,
		When: func(values []string) bool { return slices.ContainsFunc(values, table.ShowsAvailability) },
	}
}

// LinkDoubts lists the unused columns of links that may change the answer.
func LinkDoubts() []table.Doubt {
	return []table.Doubt{
		{Words: "currency ccy curr wahrung waehrung devise moneda valuta", Why: "it holds several currencies; costs are added as they stand, so convert them to one", When: varies},
		{Words: "period frequency interval cycle", Why: "it varies, and costs are added as they stand", When: func(values []string) bool {
			return varies(values) && slices.ContainsFunc(values, func(v string) bool { return table.Says(v, periodWords) })
		}},
		{Words: "unit units uom", Unless: "business rack price cost linkspeed", Why: "it may give the unit of another column; put the unit in that column's header or cells"},
		{Words: demandtable.DelayWords, Unless: "max min variation", Why: "it may be a part of the delay; a link has one column of delay, so add them up", Meaning: "delay", When: hasNumber},
		{Words: "status statut lifecycle " + outWords, Unless: "window contact contract provider cost fee", Why: "it may mark links that are out of service; all are used", When: demandtable.SaysSomething},
		availabilityDoubt(),
		{Words: "direction richtung sens", Why: "it may give each direction a row; every row is a two-way link, unless the column directed says yes"},
		{Words: riskWords + " risk risks", Unless: "length owner type", Why: riskDoubt, Meaning: "srlg"},
	}
}

// NodeDoubts lists the unused columns of nodes that may change the answer.
func NodeDoubts() []table.Doubt {
	return []table.Doubt{
		{Words: demandtable.DelayWords, Why: "it may delay the paths through a node", Meaning: "delay", When: hasNumber},
		availabilityDoubt(),
		{Words: demandtable.StatusWords + " " + inWords + " " + outWords, Why: "it marks nodes that are out of service; --avoid-nodes keeps paths from them", When: func(values []string) bool {
			has := func(state State) bool {
				return slices.ContainsFunc(values, func(v string) bool { return stateOf(v) == state })
			}
			return has(Out) || (has(yes) && has(no))
		}},
		{Words: riskWords + " risk risks", Why: riskDoubt, Meaning: "srlg"},
	}
}
