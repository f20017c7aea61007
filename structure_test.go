package tubeplan_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// sources returns the module's files but for tests, by their paths.
var sources = sync.OnceValues(func() (map[string]*ast.File, error) {
	files, positions := map[string]*ast.File{}, token.NewFileSet()
	return files, filepath.WalkDir(".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "node_modules", "testdata"}, entry.Name()):
			return fs.SkipDir
		case strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go"):
			files[filepath.ToSlash(name)], err = parser.ParseFile(positions, name, nil, parser.SkipObjectResolution)
		}
		return err
	})
})

func eachSource(t *testing.T, visit func(name string, file *ast.File)) {
	t.Helper()
	files, err := sources()
	if err != nil {
		t.Fatal(err)
	}
	for name, file := range files {
		visit(name, file)
	}
}

func isInternal(path string) bool { return strings.Contains("/"+path+"/", "/internal/") }

// namesInternalType reports whether what other packages can see of a declaration has a type from an internal package.
func namesInternalType(file *ast.File, declaration ast.Node) (found bool) {
	var internal []string
	for _, spec := range file.Imports {
		if imported, _ := strconv.Unquote(spec.Path.Value); isInternal(imported) && spec.Name != nil {
			internal = append(internal, spec.Name.Name)
		} else if isInternal(imported) {
			internal = append(internal, path.Base(imported))
		}
	}
	var visit func(ast.Node) bool
	visit = func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.StructType:
			for _, field := range node.Fields.List {
				if field.Names == nil || slices.ContainsFunc(field.Names, (*ast.Ident).IsExported) {
					ast.Inspect(field.Type, visit)
				}
			}
			return false
		case *ast.SelectorExpr:
			qualifier, ok := node.X.(*ast.Ident)
			found = found || ok && slices.Contains(internal, qualifier.Name)
		}
		return true
	}
	ast.Inspect(declaration, visit)
	return found
}

// exported returns a file's exported functions, methods and types, by name.
func exported(file *ast.File) map[string]ast.Node {
	declarations := map[string]ast.Node{}
	for _, declaration := range file.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			name, visible := d.Name.Name, d.Name.IsExported()
			if d.Recv != nil {
				receiver := firstName(d.Recv.List[0].Type)
				name, visible = receiver+"."+name, visible && token.IsExported(receiver)
			}
			if visible {
				declarations[name] = d.Type
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				if spec, ok := spec.(*ast.TypeSpec); ok && spec.Name.IsExported() {
					declarations[spec.Name.Name] = spec.Type
				}
			}
		}
	}
	return declarations
}

func firstName(node ast.Node) string {
	for n := range ast.Preorder(node) {
		if name, ok := n.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

// docs/architecture.md and .ci/api list the same seven.
func TestOnlySevenMethodsExposeInternalTypes(t *testing.T) {
	t.Parallel()
	var exposing []string
	eachSource(t, func(name string, file *ast.File) {
		if isInternal(name) || file.Name.Name == "main" {
			return
		}
		for declared, declaration := range exported(file) {
			if namesInternalType(file, declaration) {
				exposing = append(exposing, file.Name.Name+"."+declared)
			}
		}
	})
	want := []string{
		"bounds.Bound.Candidate", "bounds.Bound.Multirotor", "bounds.Bound.Smoothing",
		"model.Model.Dynamics", "model.Model.Planner", "model.Model.Schedule", "model.Model.Scheduled",
	}
	if slices.Sort(exposing); !slices.Equal(exposing, want) {
		t.Errorf("these expose internal types: %v", exposing)
	}
}

// selected returns the name that an expression ends in, as in x.Name and x.Name(), or "".
func selected(e ast.Expr) string {
	if call, ok := e.(*ast.CallExpr); ok {
		e = call.Fun
	}
	if selector, ok := e.(*ast.SelectorExpr); ok {
		return selector.Sel.Name
	}
	return ""
}

func within(name string, folders ...string) bool {
	return slices.ContainsFunc(folders, func(folder string) bool { return strings.HasPrefix(name, folder+"/") })
}

func TestOnlyTheProofAndTheControllerAskWhatKindABoundIs(t *testing.T) {
	t.Parallel()
	proof := []string{"internal/proof", "model", "synth", "internal/offline", "internal/files/boundfile", "bounds", "internal/planning/tube"}
	controller := []string{"tracker", "internal/autopilot", "cmd/tubeplan/internal/export"}
	asked := 0
	eachSource(t, func(name string, file *ast.File) {
		for node := range ast.Preorder(file) {
			test, ok := node.(*ast.BinaryExpr)
			if !ok || !slices.Contains([]token.Token{token.EQL, token.NEQ, token.GTR}, test.Op) {
				continue
			}
			kinds := []string{"Multirotor", "Candidate", "Smoothing", "Window", "Lag", "Stray"}
			_, withNumber := test.Y.(*ast.BasicLit)
			if !slices.Contains(kinds, selected(test.X)) || !withNumber && firstName(test.Y) != "nil" {
				continue
			}
			if asked++; !within(name, slices.Concat(proof, controller)...) {
				t.Errorf("%s asks whether a bound has a %s", name, selected(test.X))
			}
		}
	})
	if asked == 0 {
		t.Error("nothing asks, so this test is out of date")
	}
}

func TestOnlyTheTubeAsksWhetherAPieceIsClear(t *testing.T) {
	t.Parallel()
	var asking []string
	eachSource(t, func(name string, file *ast.File) {
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if ok && slices.Contains([]string{"Sweep", "ArcFree", "ParabolaFree"}, selected(call)) && !within(name, "collision") {
				asking = append(asking, path.Dir(name))
			}
		}
	})
	slices.Sort(asking)
	if asking = slices.Compact(asking); !slices.Equal(asking, []string{"internal/planning/steer", "internal/planning/tube"}) {
		t.Errorf("these ask: %v", asking)
	}
}
