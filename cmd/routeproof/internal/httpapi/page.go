package httpapi

import (
	"bytes"
	"context"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/wire"
	"github.com/routeproof/routeproof/cmd/routeproof/internal/workbench"
	"github.com/routeproof/routeproof/internal/render/picture"
)

// pageRoutes are those that the live page calls. They change with the page, so the OpenAPI document leaves them out.
func pageRoutes() []route {
	post := func(name string, answer func(context.Context, *workbench.Bench, *call, *workbench.Request) error) route {
		return route{name: "page_" + name, path: "/page/" + name, request: upload{}, works: true, answer: func(s *Server, ctx context.Context, c *call) error {
			request, err := readPageForm(c)
			if err != nil {
				return err
			}
			c.network = shortened(request.Question.Get("network"))
			if len(request.Files) > 0 && name != "ask" { // A job may be long, and the watch on memory can stop it.
				leave, err := s.enterUploads(ctx)
				if err != nil {
					return err
				}
				defer leave()
			}
			return answer(ctx, s.bench(c), c, request)
		}}
	}
	return []route{
		{name: "page_networks", path: "/page/networks", answer: func(s *Server, _ context.Context, c *call) error { return c.reply(s.bench(c).List()) }},
		post("sort", func(_ context.Context, b *workbench.Bench, c *call, r *workbench.Request) error {
			return c.replyOr(b.Sort(r))
		}),
		post("open", func(_ context.Context, b *workbench.Bench, c *call, r *workbench.Request) error {
			return c.replyOr(b.Open(r))
		}),
		post("frontier", func(ctx context.Context, b *workbench.Bench, c *call, r *workbench.Request) error {
			return c.replyOr(b.Frontier(ctx, r))
		}),
		post("download", func(_ context.Context, b *workbench.Bench, c *call, r *workbench.Request) error {
			c.header.Set("Content-Type", "application/octet-stream")
			return b.Download(c.out, r)
		}),
		post("ask", askForPage),
	}
}

func (*Server) showPage(_ context.Context, c *call) error {
	c.header.Set("Content-Security-Policy", "frame-ancestors 'none'") // The page states the rest, but cannot state this.
	c.header.Set("Referrer-Policy", "same-origin")
	if err := picture.LivePage(c.out, workbench.TheForm()); err != nil {
		return unwritable(err)
	}
	return nil
}

func (s *Server) bench(c *call) *workbench.Bench {
	return &workbench.Bench{
		Networks: s.config.Networks, MaxBytes: s.config.MaxBody, MapOf: s.maps.of,
		Limit: func(r *wire.Request) error {
			r.LimitThreads(c.threads)
			return s.limit(&r.Options)
		},
	}
}

// askForPage replies with a line of JSON for each report of progress, a line for the answer, and then its plan.
func askForPage(ctx context.Context, b *workbench.Bench, c *call, r *workbench.Request) error {
	c.header.Set("Content-Type", "application/x-ndjson")
	teller := tellProgress(c)
	defer teller.stop()
	answer, err := b.Ask(ctx, r, teller.note)
	teller.stop()
	if answer == nil || (err != nil && !cutShort(ctx, err)) {
		return err
	}
	if err := c.reply(answer); err != nil {
		return err
	}
	if answer.Plan != nil {
		c.results = len(answer.Plan.Results)
	}
	if err := answer.WritePlan(c.out); err != nil {
		return unwritable(err)
	}
	return nil
}

func (c *call) replyOr(value any, err error) error {
	if err != nil {
		return err
	}
	return c.reply(value)
}

// readPageForm reads a form whose part "question" is the page's address, and whose other parts are files.
func readPageForm(c *call) (*workbench.Request, error) {
	r := &workbench.Request{Question: url.Values{}, Files: map[string][]workbench.File{}}
	files := 0
	return r, eachPart(c, func(key, name string, content []byte) (err error) {
		if name == "" {
			r.Question, err = url.ParseQuery(string(content))
			return err
		}
		if files++; files > 2*mostFiles { // A network, and one that may replace it.
			return errTooManyFiles
		}
		r.Files[key] = append(r.Files[key], workbench.File{Name: name, Data: content})
		return nil
	})
}

// eachPart visits the parts of a form. Only a file has a name.
func eachPart(c *call, visit func(key, name string, content []byte) error) error {
	mediaType, parameters, _ := mime.ParseMediaType(c.Header.Get("Content-Type"))
	if mediaType != "multipart/form-data" {
		return problemf(http.StatusUnsupportedMediaType, "send the files as multipart/form-data, as curl does with -F file=@links.csv")
	}
	form := multipart.NewReader(bytes.NewReader(c.body), parameters["boundary"])
	for {
		part, err := form.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		var content []byte
		if err == nil {
			content, err = io.ReadAll(part)
		}
		if err != nil {
			return problemf(http.StatusBadRequest, "the form cannot be read: %v", err)
		}
		if err := visit(shortened(part.FormName()), part.FileName(), content); err != nil {
			return err
		}
	}
}
