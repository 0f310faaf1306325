package network

import "fmt"

// A Reading is what a reader had to say about a file. The network or the demands
// that came from the file share it, so that it reaches every plan made of them.
// It must not change once they are in use.
type Reading struct {
	Warnings []Warning
	// CapacityUnit is the unit in which the file gave the links' capacities, if it named one.
	CapacityUnit string
}

// Reading returns what the network's reader had to say, which is nothing for one that a program built.
func (n *Network) Reading() Reading {
	if n.reading == nil {
		return Reading{}
	}
	return *n.reading
}

// A Level says how much a Warning matters.
type Level string

// The levels.
const (
	LevelNotice  Level = "notice"  // a choice that was made for the user, or input that was not used
	LevelWarning Level = "warning" // the answer may not be to the question that was meant
)

// A Warning is something that the reader of a plan should know about its input or its run.
type Warning struct {
	// Code names the kind of warning, for programs. Message is for people, and may
	// change. It names a file without its folder.
	Code    string `json:"code"`
	Level   Level  `json:"level"`
	Message string `json:"message"`
	// Count is the number of results that a warning about results concerns, and 0 for
	// any other. The message leaves it out, so that the counts of shards can be added.
	Count int `json:"count,omitempty"`
}

// String returns the message, with the count if there is one.
func (w Warning) String() string {
	switch w.Count {
	case 0:
		return w.Message
	case 1:
		return w.Message + " (1 result)"
	}
	return fmt.Sprintf("%s (%d results)", w.Message, w.Count)
}
