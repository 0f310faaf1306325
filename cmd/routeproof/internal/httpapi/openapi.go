package httpapi

import (
	"cmp"
	"context"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/job"
)

func (s *Server) showDocument(_ context.Context, c *call) error {
	document, err := s.document()
	if err != nil {
		return unwritable(err)
	}
	c.out.Write(document)
	return nil
}

// publishedDocument lets replies have more keys than it lists, so that clients
// made from it keep working with later releases.
func (s *Server) publishedDocument() ([]byte, error) {
	document := s.describe()
	for name, schema := range document.Components.Schemas.Map() {
		strict := strings.HasSuffix(name, "Request") || strings.HasPrefix(name, "Service") || name == "Demand" ||
			(strings.HasSuffix(name, "Options") && name != "PlanOptions")
		if !strict && schema.AdditionalProperties == false {
			schema.AdditionalProperties = nil
		}
	}
	return json.MarshalIndent(document, "", "  ")
}

// describe makes the OpenAPI document from the routes and the types of their bodies.
func (s *Server) describe() *huma.OpenAPI {
	schemas := newRegistry()
	document := &huma.OpenAPI{
		OpenAPI: "3.1.0",
		Info: &huma.Info{
			Title: "routeproof", Version: cmp.Or(s.config.Version, "unknown"), License: &huma.License{Name: "MIT", Identifier: "MIT"},
			Description: "The cheapest disjoint paths that each meet a delay bound, or the reason why there are none. " +
				"Every answer is verified before it is sent. Delays and times are milliseconds.",
		},
		Components: &huma.Components{
			Schemas:         schemas,
			SecuritySchemes: map[string]*huma.SecurityScheme{"token": {Type: "http", Scheme: "bearer"}},
		},
	}
	for _, r := range routes() {
		operation := describeRoute(schemas, &r)
		if s.config.Token != "" && !r.public {
			operation.Security = []map[string][]string{{"token": {}}}
		}
		document.AddOperation(operation)
	}
	return document
}

func describeRoute(schemas huma.Registry, r *route) *huma.Operation {
	content := func(mediaType string, value any) map[string]*huma.MediaType {
		return map[string]*huma.MediaType{mediaType: {Schema: schemas.Schema(reflect.TypeOf(value), true, r.name)}}
	}
	replyType, _, _ := strings.Cut(cmp.Or(r.mediaType, "application/json"), ";")
	reply := r.reply
	if reply == nil {
		reply = ""
	}
	operation := &huma.Operation{
		OperationID: r.name, Method: r.method(), Path: r.path, Summary: r.summary,
		Responses: map[string]*huma.Response{
			"200":     {Description: "The answer.", Content: content(replyType, reply)},
			"default": {Description: "An error in the form of RFC 9457.", Content: content("application/problem+json", problem{})},
		},
	}
	if strings.Contains(r.path, "{name}") {
		operation.Parameters = []*huma.Param{{Name: "name", In: "path", Required: true, Schema: &huma.Schema{Type: huma.TypeString}}}
	}
	switch r.request.(type) {
	case nil:
	case upload:
		operation.RequestBody = &huma.RequestBody{Required: true, Content: content("multipart/form-data", r.request)}
	default:
		body := map[string]*huma.MediaType{"application/json": {Schema: requestSchema(schemas, r.kind)}}
		operation.RequestBody = &huma.RequestBody{Required: true, Content: body}
	}
	return operation
}

// requestSchema registers a kind's request and options, as PathsRequest and PathsOptions for example.
func requestSchema(schemas huma.Registry, kind *job.Spec) *huma.Schema {
	register := func(suffix string, properties map[string]*huma.Schema, required ...string) *huma.Schema {
		name := capitalised(string(kind.Kind)) + suffix
		s := &huma.Schema{Type: huma.TypeObject, AdditionalProperties: false, Properties: properties, Required: required}
		s.PrecomputeMessages()
		schemas.Map()[name] = s
		return &huma.Schema{Ref: "#/components/schemas/" + name}
	}
	options := map[string]*huma.Schema{}
	for _, option := range wire.Options(kind) {
		options[option.Name] = optionSchema(&option)
	}
	body, properties := huma.SchemaFromType(schemas, reflect.TypeFor[wire.Body]()), map[string]*huma.Schema{}
	for _, key := range wire.Keys(kind) {
		properties[key] = body.Properties[key]
	}
	properties["options"] = register("Options", options)
	if demands := properties["demands"]; demands != nil && kind.Takes&job.TakesPlan != 0 {
		demands.Description = "What the services with the same ids must meet."
	} else if demands != nil && !wire.ReadsDemands(kind) {
		demands.Description = "Accepted so that all requests have one shape. They have no effect."
	}
	if kind.Takes&job.TakesNetwork != 0 {
		return register("Request", properties, "network")
	}
	return register("Request", properties)
}

func optionSchema(option *job.Option) *huma.Schema {
	list := func(item *huma.Schema) *huma.Schema {
		return &huma.Schema{Type: huma.TypeArray, Items: item, Nullable: true}
	}
	s := &huma.Schema{Type: huma.TypeString}
	for _, choice := range option.Choices {
		s.Enum = append(s.Enum, choice)
	}
	help := capitalised(strings.ReplaceAll(option.Help, "`", "")) + "."
	switch option.Type {
	case job.TypeText:
	case job.TypeBool:
		s.Type = huma.TypeBoolean
	case job.TypeInteger:
		s.Type, s.Format, s.Minimum = huma.TypeInteger, "int64", new(0.0)
	case job.TypeNumber:
		s.Type, s.Format = huma.TypeNumber, "double"
	case job.TypeDuration:
		s, help = delayShape{}.Schema(nil), help+" A number is milliseconds."
	case job.TypeDistance:
		s, help = orText(&huma.Schema{Type: huma.TypeNumber}, ""), help+" A number is metres."
	case job.TypeNames:
		s = list(s)
	case job.TypeNumbers:
		s = list(&huma.Schema{Type: huma.TypeNumber, Format: "double"})
	case job.TypeLists:
		s = list(list(s))
	}
	if option.Default != "" {
		help += " The default is " + option.Default + "."
	}
	if option.Idle {
		s.Enum, help = nil, "Accepted so that all requests have one shape. It has no effect."
	}
	s.Description = help
	return s
}

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }
