package httpapi

import (
	"cmp"
	"context"
	"encoding/json"
	"reflect"
	"strings"

	"github.com/danielgtaylor/huma/v2"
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
		operation.RequestBody = &huma.RequestBody{Required: true, Content: content("application/json", r.request)}
	}
	if r.methods != nil {
		request := schemas.Schema(reflect.TypeOf(r.request), false, "")
		method := schemas.SchemaFromRef(request.Properties["options"].Ref).Properties["method"]
		for _, m := range r.methods() {
			method.Enum = append(method.Enum, m.Name)
		}
		method.Enum = append(method.Enum, methodAll)
	}
	return operation
}
