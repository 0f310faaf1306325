package job

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/routeproof/routeproof/internal/algo/settings"
	"github.com/routeproof/routeproof/internal/base/flagtext"
	"github.com/routeproof/routeproof/internal/base/jsonin"
	"github.com/routeproof/routeproof/internal/base/spell"
	"github.com/routeproof/routeproof/network"
	"github.com/routeproof/routeproof/plan"
)

// MethodAll is the method that compares every other.
const MethodAll = "all"

// Options are the settings of a job. The zero value of each is its default. A kind's
// Spec describes those that it accepts, under the names in these tags.
type Options struct {
	// Every solver accepts these.
	Method    string        `option:"method"`
	Tradeoff  int           `option:"tradeoff"`
	Epsilon   float64       `option:"epsilon"`
	TimeLimit time.Duration `option:"time_limit"`
	Threads   int           `option:"threads"`
	Seed      uint64        `option:"seed"`
	Explain   bool          `option:"explain"`
	Timings   bool          `option:"timings"`
	// Strict sets the command's exit code. In Verify it also excuses no service for its status or absence.
	Strict bool `option:"strict"`

	// For Paths, Frontier and Place.
	RoundTrip bool `option:"round_trip"`
	// For Paths and Frontier.
	Prove bool `option:"prove"`
	// For Paths.
	Shard        plan.Shard `option:"shard"`
	Alternatives int        `option:"alternatives"`

	// For Paths, Place, Replan and Expand.
	ExportMIP string `option:"export_mip"`

	// For Place, Video and Broadcast.
	Objective string `option:"objective"`
	// For Place.
	Split int `option:"split"`

	// For Replan.
	MaxMoves network.Optional[int] `option:"max_moves"`

	// For Expand.
	Budget network.Optional[float64] `option:"budget"`

	// For Backbone.
	Shape         string                          `option:"shape"`
	MaxTotalDelay network.Optional[time.Duration] `option:"max_total_delay"`

	// For Broadcast and Simulate.
	Source   string                    `option:"source"`
	Targets  []string                  `option:"targets"`
	Range    network.Optional[float64] `option:"range"`
	Alpha    float64                   `option:"alpha"`
	Overhead float64                   `option:"overhead"`
	Loss     float64                   `option:"loss"`
	Speed    float64                   `option:"speed"`
	Age      time.Duration             `option:"age"`
	Margin   float64                   `option:"margin"`
	Runs     int                       `option:"runs"`
	// For Broadcast.
	Battery network.Optional[float64] `option:"battery"`
	// For Simulate.
	Methods   []string  `option:"methods"`
	Nodes     int       `option:"nodes"`
	Densities []float64 `option:"densities"`

	// For Verify.
	Savings      bool `option:"savings"`
	RequireProof bool `option:"require_proof"`
	// For Failures. The first name of a list in Fail may begin with "NAME=".
	Each  []string   `option:"each"`
	Fail  [][]string `option:"fail"`
	Depth int        `option:"depth"`

	// For Ducts, in metres.
	Within    network.Optional[float64] `option:"within"`
	EndRadius network.Optional[float64] `option:"end_radius"`
	MinLength network.Optional[float64] `option:"min_length"`
}

// An Option describes one field of Options, as one kind reads it.
type Option struct {
	Name string // in JSON, such as time_limit
	Flag string // such as time-limit; empty if another option has its flag
	Type Type
	// Help is a phrase in which backquotes mark what the value is called.
	Help    string
	Default string   // in words; empty if it goes without saying
	Choices []string // the values, or a list's items, if they are few
	// Idle says that it has nothing to act on. It is accepted so that one set of options serves every kind.
	Idle bool
	// Local says that it is about the caller's own files or process, so a server must not offer it.
	Local bool

	field int                            // of Options
	parse func(text string) (any, error) // gives the field's type
}

// A Type is the shape of an option's value in JSON.
type Type string

// The types.
const (
	TypeBool     Type = "bool"
	TypeInteger  Type = "integer"
	TypeNumber   Type = "number"
	TypeText     Type = "text"
	TypeDuration Type = "duration" // milliseconds, or text with a unit
	TypeDistance Type = "distance" // metres, or text with a unit
	TypeNames    Type = "names"    // a list of text
	TypeNumbers  Type = "numbers"
	TypeLists    Type = "lists" // of names
)

// option describes the field of Options that has this name. Its flag is read by parse.
func option[T any](name string, parse func(string) (T, error), help, byDefault string, choices ...string) Option {
	o := Option{Name: name, Flag: strings.ReplaceAll(name, "_", "-"), Type: TypeText, Help: help, Default: byDefault, Choices: choices}
	o.field, o.parse = slices.Index(optionNames(), name), func(text string) (any, error) { return parse(text) }
	switch any(parse).(type) {
	case func(string) (bool, error):
		o.Type = TypeBool
	case func(string) (int, error), func(string) (uint64, error), func(string) (network.Optional[int], error):
		o.Type = TypeInteger
	case func(string) (float64, error), func(string) (network.Optional[float64], error):
		o.Type = TypeNumber
	case func(string) (time.Duration, error), func(string) (network.Optional[time.Duration], error):
		o.Type = TypeDuration
	case func(string) ([]string, error):
		o.Type = TypeNames
	case func(string) ([]float64, error):
		o.Type = TypeNumbers
	case func(string) ([][]string, error):
		o.Type = TypeLists
	}
	return o
}

// optionNames names the fields of Options in order.
var optionNames = sync.OnceValue(func() (names []string) {
	for field := range reflect.TypeFor[Options]().Fields() {
		names = append(names, field.Tag.Get("option"))
	}
	return names
})

func (o Option) local() Option {
	o.Local = true
	return o
}

func (o Option) flagged(flag string) Option {
	o.Flag = flag
	return o
}

// Set reads the option as a command line gives it. A list that is given twice grows.
func (o *Option) Set(options *Options, text string) error {
	parsed, err := o.parse(text)
	if err != nil {
		return err
	}
	field, value := reflect.ValueOf(options).Elem().Field(o.field), reflect.ValueOf(parsed)
	if field.Kind() == reflect.Slice {
		value = reflect.AppendSlice(field, value)
	}
	field.Set(value)
	return nil
}

// SetJSON reads the option from a JSON value. One of the wrong type gives a *json.UnmarshalTypeError.
func (o *Option) SetJSON(options *Options, data []byte) (err error) {
	switch field := reflect.ValueOf(options).Elem().Field(o.field).Addr().Interface().(type) {
	case *time.Duration:
		var given network.Optional[time.Duration]
		err = json.Unmarshal(data, &given)
		*field = given.Or(0)
		if err == nil && given.IsSet() && *field <= 0 && field == &options.TimeLimit {
			return errors.New(`time_limit must be above 0; give milliseconds, or text such as "2s"`)
		}
	case *string:
		err = json.Unmarshal(data, (*jsonin.Name)(field))
	case *[]string:
		err = json.Unmarshal(data, (*jsonin.Names)(field))
	case *[][]string:
		var lists []jsonin.Names
		err = json.Unmarshal(data, &lists)
		for _, names := range lists {
			*field = append(*field, names)
		}
	default:
		err = json.Unmarshal(data, field)
	}
	return err
}

// checkOptions refuses an option that is set, and that the kind does not list.
func (s *Spec) checkOptions(options *Options) error {
	if err := settings.CheckRun(options.TimeLimit, options.Threads); err != nil {
		return err
	}
	fields := reflect.ValueOf(options).Elem()
	for i, name := range optionNames() {
		if !fields.Field(i).IsZero() && !slices.ContainsFunc(s.Options, func(o Option) bool { return o.field == i }) {
			return fmt.Errorf("%s has no option %s", s.Kind, name)
		}
	}
	return nil
}

// solverOptions returns a kind's own options, and then those that all solvers
// share and that it does not describe itself. idle names those of them that it does not act on.
func solverOptions(methods []plan.Method, idle string, own ...Option) []Option {
	names := methodNames(methods)
	for _, o := range []Option{
		option("method", oneMethodOf(names), "a `name` from 'routeproof methods', or all to compare them", "auto", names...),
		option("tradeoff", flagtext.Positive, "the thesis's k: a larger `N` allows more cost for less delay", "4"),
		option("epsilon", parseEpsilon, "the error `E` that an approximation scheme may make", "0.1"),
		option("time_limit", flagtext.Time, "return the best answer so far after this `time`, such as 2s", "10s"),
		option("threads", flagtext.Positive, "use at most `N` cores", "all"),
		option("seed", parseSeed, "seed `N` for random choices", ""),
		option("explain", parseBool, "work out the nearest request that succeeds", ""),
		option("timings", parseBool, "add the solver's time to each result", ""),
		strict("unless every demand is met"),
	} {
		if !slices.ContainsFunc(own, func(mine Option) bool { return mine.Name == o.Name }) {
			o.Idle = slices.Contains(strings.Fields(idle), o.Name)
			own = append(own, o)
		}
	}
	return own
}

func strict(when string) Option { return option("strict", parseBool, "exit with 1 "+when, "").local() }

func methodNames(methods []plan.Method) []string {
	var names []string
	for _, m := range methods {
		names = append(names, m.Name)
	}
	return append(names, MethodAll)
}

func oneMethodOf(names []string) func(string) (string, error) {
	return func(name string) (string, error) {
		if !slices.Contains(names, name) {
			return "", fmt.Errorf("this command has no method named %q%s", name, spell.HintOrList(name, names))
		}
		return name, nil
	}
}

// method returns the method for a solver's options, which know no MethodAll.
func (o *Options) method() string {
	if o.Method == MethodAll {
		return ""
	}
	return o.Method
}

// either returns compare if all methods were asked for, and otherwise solve.
func either[F any](o *Options, solve, compare F) F {
	if o.Method == MethodAll {
		return compare
	}
	return solve
}
