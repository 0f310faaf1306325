package main

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"hash/fnv"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// A mutant is one small change to the source.
type mutant struct {
	// id comes from the names of the folder and the function and from the change, so it outlasts edits elsewhere.
	id            uint32
	place, change string
}

// A schema is a file rewritten to hold all its mutants, of which mutantID
// switches one on (Untch, Offutt and Harrold, ISSTA 1993).
type schema struct {
	mutants []mutant
	pkg     string

	source     []byte
	file       *token.File
	imports    []*ast.ImportSpec
	function   string
	seen       map[string]int
	insertions []insertion
}

type insertion struct {
	offset int
	order  int // at one offset, what ends comes first, from the inside out, and then what begins, from the outside in
	text   string
}

// support is the file that each rewritten package gains.
const support = `package %s

import (
	mutantOS "os"
	mutantStrconv "strconv"
)

var mutantID, _ = mutantStrconv.ParseUint(mutantOS.Getenv("MUTANT"), 10, 32)

func mutantShift[T ~int | ~int32 | ~int64 | ~uint8 | ~uint32 | ~uint64 | ~float64](v T, more, less uint64) T {
	switch mutantID {
	case more:
		return v + 1
	case less:
		return v - 1
	}
	return v
}
`

func newSchema(name string, source []byte) (*schema, error) {
	files := token.NewFileSet()
	tree, err := parser.ParseFile(files, name, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	s := &schema{pkg: tree.Name.Name, source: source, imports: tree.Imports, file: files.File(tree.Pos()), seen: map[string]int{}}
	for _, declaration := range tree.Decls {
		if f, ok := declaration.(*ast.FuncDecl); ok && f.Body != nil {
			s.function = f.Name.Name
			ast.Inspect(f.Body, s.visit)
		}
	}
	return s, nil
}

var boundary = map[token.Token]token.Token{token.LSS: token.LEQ, token.LEQ: token.LSS, token.GTR: token.GEQ, token.GEQ: token.GTR}

func (s *schema) visit(node ast.Node) bool {
	switch n := node.(type) {
	case *ast.GenDecl, *ast.ArrayType, *ast.IndexExpr, *ast.SliceExpr:
		return false // A constant must stay one, and a wrong index mostly panics.
	case *ast.IfStmt:
		s.force(n.Cond, true)
		s.force(n.Cond, false)
	case *ast.BlockStmt:
		s.skipEach(n.List)
	case *ast.CaseClause:
		s.skipEach(n.Body)
	case *ast.BinaryExpr:
		s.visitBinary(n)
	}
	return true
}

func (s *schema) visitBinary(n *ast.BinaryExpr) {
	switch n.Op {
	case token.LAND, token.LOR:
		s.force(n.X, n.Op == token.LAND)
		s.force(n.Y, n.Op == token.LAND)
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		other := fmt.Sprintf("%s %s %s", s.text(n.X), boundary[n.Op], s.text(n.Y))
		id := s.add(n, other)
		s.wrap(n, fmt.Sprintf("(mutantID == %d && %s || mutantID != %[1]d && ", id, other), ")")
	case token.ADD, token.SUB:
		if s.text(n.Y) == "1" && !s.isImported(n.X) {
			s.wrap(n, "mutantShift(", fmt.Sprintf(", %d, %d)", s.add(n, "one more"), s.add(n, "one less")))
		}
	}
}

// isImported reports a name from another package, which may be a constant that has no type.
func (s *schema) isImported(e ast.Expr) bool {
	name, ok := e.(*ast.SelectorExpr)
	return ok && slices.ContainsFunc(s.imports, func(i *ast.ImportSpec) bool { return path.Base(strings.Trim(i.Path.Value, `"`)) == s.text(name.X) })
}

// force adds the mutant in which a condition has a fixed value.
func (s *schema) force(condition ast.Expr, value bool) {
	format := "(mutantID != %d && ("
	if value {
		format = "(mutantID == %d || ("
	}
	s.wrap(condition, fmt.Sprintf(format, s.add(condition, fmt.Sprint(value))), "))")
}

// skipEach adds a mutant without each call and each assignment.
func (s *schema) skipEach(statements []ast.Stmt) {
	for _, statement := range statements {
		skip := false
		switch n := statement.(type) {
		case *ast.ExprStmt:
			skip = !strings.HasPrefix(s.text(n), "panic(")
		case *ast.AssignStmt:
			skip = n.Tok != token.DEFINE
		case *ast.IncDecStmt:
			skip = true
		}
		if skip {
			s.wrap(statement, fmt.Sprintf("if mutantID != %d { ", s.add(statement, "nothing")), " }")
		}
	}
}

func (s *schema) text(n ast.Node) string {
	return string(s.source[s.file.Offset(n.Pos()):s.file.Offset(n.End())])
}

func (s *schema) add(n ast.Node, becomes string) uint32 {
	change := strings.Join(strings.Fields(fmt.Sprintf("%s: %s => %s", s.function, s.text(n), becomes)), " ")
	s.seen[change]++
	hash := fnv.New32a()
	fmt.Fprint(hash, s.seen[change], filepath.Dir(s.file.Name()), change)
	s.mutants = append(s.mutants, mutant{hash.Sum32(), fmt.Sprintf("%s:%d", s.file.Name(), s.file.Line(n.Pos())), change})
	return hash.Sum32()
}

// wrap puts text around a node. Outer nodes must be wrapped first.
func (s *schema) wrap(n ast.Node, before, after string) {
	order := len(s.insertions) + 1
	s.insertions = append(s.insertions, insertion{s.file.Offset(n.Pos()), order, before}, insertion{s.file.Offset(n.End()), -order, after})
}

// rewritten returns the source with every mutant in it.
func (s *schema) rewritten() (out []byte) {
	slices.SortFunc(s.insertions, func(a, b insertion) int { return cmp.Or(a.offset-b.offset, a.order-b.order) })
	done := 0
	for _, i := range s.insertions {
		out = append(append(out, s.source[done:i.offset]...), i.text...)
		done = i.offset
	}
	return append(out, s.source[done:]...)
}
