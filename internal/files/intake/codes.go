package intake

// A Code names a kind of message from a reader. Programs rely on the values, which docs/plans.md lists.
type Code string

// The codes.
const (
	UnusedColumn    Code = "unused_column"    // or attribute
	UnusedInput     Code = "unused_input"     // a row, sheet, graph or element
	AssumedUnit     Code = "assumed_unit"     // the file names none
	AssumedMeaning  Code = "assumed_meaning"  // the file can be read in more than one way
	EstimatedDelay  Code = "estimated_delay"  // from a length, coordinates or the other direction
	UnknownDelay    Code = "unknown_delay"    // nothing gives one
	DefaultValue    Code = "default_value"    // it stands in for missing data
	DefaultCost     Code = "default_cost"     // no field gives one, so each link costs 1
	RoundedCost     Code = "rounded_cost"     // to keep sums exact
	SimilarNames    Code = "similar_names"    // perhaps one name, misspelt
	Repeated        Code = "repeated"         // an id, a name or a link
	IncompleteInput Code = "incomplete_input" // the file lacks what it should hold
	Implausible     Code = "implausible"      // a value that can hardly be true
	PlannedLinks    Code = "planned_links"    // candidates that are not in service
	tooMany         Code = "too_many"         // further messages are left out
)
