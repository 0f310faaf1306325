package main

import (
	"os"
	"testing"
)

func TestTheReferenceIsCurrent(t *testing.T) {
	saved, err := os.ReadFile("../../../../docs/reference.md")
	if err != nil || string(saved) != reference() {
		t.Errorf("docs/reference.md is out of date (%v); run: go generate ./cmd/routeproof/internal/docgen", err)
	}
}
