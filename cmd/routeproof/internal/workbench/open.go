package workbench

import (
	"encoding/json"
	"fmt"
	"net/url"

	"github.com/routeproof/routeproof/internal/base/words"
	"github.com/routeproof/routeproof/internal/files/intake"
	"github.com/routeproof/routeproof/internal/render/picture"
	"github.com/routeproof/routeproof/netfile"
	"github.com/routeproof/routeproof/network"
)

// An Opened is the network of a question, with what was read for it.
type Opened struct {
	// Map is absent if the network cannot be read until its columns are named.
	Map json.RawMessage `json:"map,omitempty"`
	// Demands counts the network's own.
	Demands int `json:"demands"`
	// Cautions say what the network lacks that would make a figure mislead.
	Cautions []network.Warning `json:"cautions,omitempty"`
	Readings []Reading         `json:"readings"`
}

// A Reading says what became of a file, or of the files of a network.
type Reading struct {
	// Key is that which names the file in the address.
	Key  string `json:"key"`
	Name string `json:"name"`
	// Holds is such as "42 nodes and 80 links". If the file could not be read, Error stands in its place.
	Holds    string            `json:"holds,omitempty"`
	Error    string            `json:"error,omitempty"`
	Columns  []netfile.Column  `json:"columns,omitempty"`
	Warnings []network.Warning `json:"warnings,omitempty"`
	// Meanings has, by table, what a column can be made to mean. A served network has none.
	Meanings map[string][]string `json:"meanings,omitempty"`
}

// Open reads the network and the order book of a question.
func (b *Bench) Open(r *Request) (*Opened, error) {
	s, err := b.source(r)
	if files := r.Files[keyFile]; err != nil && len(files) == 1 {
		return &Opened{Readings: []Reading{b.unreadable(keyFile, files[0], nil, err)}}, nil
	} else if err != nil {
		return nil, err
	}
	o := &Opened{Demands: len(s.net.Demands()), Cautions: cautionsOf(s)}
	holds := words.GroupedCount(s.net.NumNodes(), "node") + " and " + words.GroupedCount(s.net.NumLinks(), "link")
	if s.compiled != nil {
		o.Readings = []Reading{readingOf(keyNetwork, s.name, holds, s.report)}
		o.Map, err = b.MapOf(s.name, s.net)
	} else {
		o.Readings = []Reading{readingOf(keyFile, s.name, holds, s.report)}
		o.Map, err = mapOf(s.net)
	}
	if book, given := r.file(keyDemands); given {
		if demands, report, err := b.readDemands(r, book, s.net); err != nil {
			o.Readings = append(o.Readings, b.unreadable(keyDemands, book, s.net, err))
		} else {
			o.Readings = append(o.Readings, readingOf(keyDemands, book.Name, words.GroupedCount(len(demands), "demand"), report))
		}
	}
	return o, err
}

func mapOf(net *network.Network) ([]byte, error) {
	drawn, err := picture.NewMap(net)
	if err != nil {
		return nil, err
	}
	return json.Marshal(drawn)
}

func (b *Bench) readDemands(r *Request, f File, net *network.Network) ([]network.Demand, *netfile.Report, error) {
	options := b.readerOptions(r, f.Name)
	options.Merge = "" // Only for a folder does it name the request's own files.
	return netfile.DecodeDemands(f.reader(), net, options)
}

func readingOf(key, name, holds string, report *netfile.Report) Reading {
	reading := Reading{Key: key, Name: name, Holds: holds, Meanings: map[string][]string{}}
	if report == nil {
		return reading
	}
	reading.Columns = report.Columns
	for _, w := range report.Coded {
		reading.Warnings = append(reading.Warnings, network.Warning{Code: w.Code, Level: w.Level, Message: w.String()})
	}
	for _, c := range report.Columns {
		if key != keyNetwork && reading.Meanings[c.Table] == nil {
			reading.Meanings[c.Table] = netfile.Meanings(c.Table)
		}
	}
	return reading
}

// cautionsOf says what a network lacks, where that would make a figure mislead.
func cautionsOf(s *source) (cautions []network.Warning) {
	add := func(code intake.Code, level network.Level, format string, args ...any) {
		cautions = append(cautions, network.Warning{Code: string(code), Level: level, Message: fmt.Sprintf(format, args...)})
	}
	var undelayed []string
	unpriced := s.net.NumLinks() > 0
	for _, link := range s.net.Links() {
		unpriced = unpriced && link.Cost == 1
		if link.DelayUnknown {
			undelayed = append(undelayed, fmt.Sprintf("%s (%s – %s)", link.ID, link.From, link.To))
		}
	}
	if unpriced {
		add(intake.DefaultCost, network.LevelNotice, "Every link costs 1, so cost counts hops.")
	}
	switch n := len(undelayed); {
	case n == 0:
	case n == s.net.NumLinks():
		add(intake.UnknownDelay, network.LevelNotice, "No link has a delay, so delay cannot be bounded.")
	default:
		add(intake.UnknownDelay, network.LevelWarning, "The delay is missing for %s %s. It cannot be bounded until every link has one.",
			words.Plural(n, "link"), words.First(undelayed, 5))
	}
	for _, w := range readingOf("", "", "", s.report).Warnings {
		if code := intake.Code(w.Code); code == intake.EstimatedDelay || (code == intake.DefaultCost && !unpriced) {
			cautions = append(cautions, w)
		}
	}
	return cautions
}

// unreadable is the reading of a table that was refused. If it can be read once two columns are
// named as its ends, it has its columns, so that the user can say which those are.
func (b *Bench) unreadable(key string, f File, net *network.Network, cause error) Reading {
	var report *netfile.Report
	if key == keyDemands {
		_, report, _ = b.readDemands(&Request{Question: url.Values{"column": {"demands:#1=from\ndemands:#2=to"}}}, f, net)
	} else if s, err := b.readNetwork(&Request{Question: url.Values{"column": {"links:#1=from\nlinks:#2=to"}}}, []File{f}); err == nil {
		report = s.report
	}
	reading := readingOf(key, f.Name, "", report)
	reading.Error, reading.Warnings = cause.Error(), nil
	for i, c := range reading.Columns {
		if c.Meaning == "from" || c.Meaning == "to" {
			reading.Columns[i].Meaning = ""
		}
	}
	return reading
}
