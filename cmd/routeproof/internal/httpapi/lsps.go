package httpapi

import (
	"context"
	"net/http"

	"github.com/routeproof/routeproof/cmd/routeproof/internal/pce/keeper"
)

func lspRoutes() []route {
	return []route{
		{name: "lsps", path: "/v1/lsps", summary: "List the routers' paths that the stateful PCE keeps", answer: (*Server).listLSPs, reply: lspList{}},
		{
			name: "reoptimize", path: "/v1/lsps/reoptimize", summary: "Move delegated paths to cheaper ones, and try failed groups again",
			answer: (*Server).reoptimize, reply: reoptimization{}, acts: true,
		},
	}
}

type lspList struct {
	LSPs []keeper.LSP `json:"lsps"`
}

type reoptimization struct {
	Delegated int `json:"delegated" doc:"How many paths may move. The moves follow the reply."`
}

func noKeeper() error {
	return problemf(http.StatusNotFound, "this server keeps no paths; start it with --pcep and --pcep-mode active")
}

func (s *Server) listLSPs(_ context.Context, c *call) error {
	if s.config.LSPs == nil {
		return noKeeper()
	}
	return c.reply(lspList{s.config.LSPs.List()})
}

func (s *Server) reoptimize(_ context.Context, c *call) error {
	if s.config.LSPs == nil {
		return noKeeper()
	}
	count, err := s.config.LSPs.Reoptimize()
	if err != nil {
		return problemf(http.StatusConflict, "%v", err)
	}
	return c.reply(reoptimization{count})
}
