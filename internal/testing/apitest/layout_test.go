package apitest

import (
	"go/ast"
	"go/doc"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const module = "github.com/metanash/metanash/"

// mayImport is the table of docs/architecture.md.
var mayImport = map[string][]string{
	"efg":             {},
	"efg/poker/setup": {"efg/poker"},
	"efg/labeled":     {"efg"},
	"efg/poker":       {"efg", "kron", "sparse"},
	"efg/gambit":      {"efg", "efg/labeled", "sparse"},
	"efg/rules":       {"efg", "efg/labeled", "sparse"},
	"sparse":          {"efg"},
	"kron":            {"efg", "sparse"},
	"project":         {"efg"},
	"ogd":             {"efg", "project"},
	"cfr":             {"efg"},
	"meta":            {"efg", "ogd"},

	"study/record": {"efg/labeled", "efg/poker"},
	"study": {
		"study/record", "efg", "efg/poker", "efg/poker/setup", "efg/labeled", "efg/gambit", "efg/rules", "kron", "ogd", "cfr", "meta",
	},

	"meta/normal":      {"meta"},
	"meta/potential":   {"meta", "meta/normal"},
	"meta/welfare":     {"meta", "meta/normal"},
	"meta/cce":         {"meta", "meta/normal"},
	"meta/ce":          {"meta", "meta/normal"},
	"meta/stackelberg": {"meta"},
	"meta/vi":          {"meta"},
	"meta/ratio":       {"meta"},
}

type source struct{ files, tests []*ast.File }

// parseModule returns the files of every platform, by package.
func parseModule(t *testing.T) map[string]source {
	const root = "../../.."
	packages, positions := map[string]source{}, token.NewFileSet()
	err := filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		if err != nil || name == root {
			return err
		}
		if entry.IsDir() && (strings.ContainsAny(entry.Name()[:1], "._") || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		if filepath.Ext(name) != ".go" {
			return nil
		}
		file, err := parser.ParseFile(positions, name, nil, parser.ParseComments|parser.SkipObjectResolution)
		dir := path.Dir(strings.TrimPrefix(filepath.ToSlash(name), root+"/"))
		s := packages[dir]
		if strings.HasSuffix(name, "_test.go") {
			s.tests = append(s.tests, file)
		} else {
			s.files = append(s.files, file)
		}
		packages[dir] = s
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return packages
}

func isInternal(name string) bool { return slices.Contains(strings.Split(name, "/"), "internal") }

func isLibrary(name string) bool {
	return !isInternal(name) && !slices.Contains([]string{"cmd", "bench"}, strings.Split(name, "/")[0])
}

// imports lists the packages of this module that the files name.
func imports(files ...*ast.File) (names []string) {
	for _, file := range files {
		for _, spec := range file.Imports {
			full, _ := strconv.Unquote(spec.Path.Value)
			if name, ok := strings.CutPrefix(full, module); ok {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// An internal package is no way round the table: what it imports counts against
// the public package that uses it.
func TestImports(t *testing.T) {
	packages := parseModule(t)
	var follow func(chain []string)
	follow = func(chain []string) {
		for _, next := range imports(packages[chain[len(chain)-1]].files...) {
			if isInternal(next) {
				follow(append(chain, next))
			} else if !slices.Contains(mayImport[chain[0]], next) {
				t.Errorf("%s may not import %s", strings.Join(chain, " through "), next)
			}
		}
	}
	for name := range packages {
		if _, listed := mayImport[name]; listed != isLibrary(name) {
			t.Errorf("the public package %s is not in the table", name)
		}
	}
	for name := range mayImport {
		if len(packages[name].files) == 0 {
			t.Errorf("there is no package %s", name)
		}
		follow([]string{name})
	}
	if got := imports(packages["cmd/metanash"].files...); !slices.Equal(got, []string{"internal/cli"}) {
		t.Errorf("main imports %v", got)
	}
}

func TestEveryPackageHasADocAndARunnableExample(t *testing.T) {
	packages := parseModule(t)
	for name := range mayImport {
		if !slices.ContainsFunc(packages[name].files, func(f *ast.File) bool { return strings.HasPrefix(f.Doc.Text(), "Package ") }) {
			t.Errorf("%s has no doc", name)
		}
		if !slices.ContainsFunc(doc.Examples(packages[name].tests...), func(e *doc.Example) bool { return e.Output != "" }) {
			t.Errorf("%s has no example with an output", name)
		}
	}
}

func TestNoExportShowsAnInternalPackage(t *testing.T) {
	packages := parseModule(t)
	for name := range mayImport {
		for _, file := range packages[name].files {
			var hidden []string
			for _, imported := range imports(file) {
				if isInternal(imported) {
					hidden = append(hidden, path.Base(imported))
				}
			}
			ast.FileExports(file)
			ast.Inspect(file, func(n ast.Node) bool {
				switch n := n.(type) {
				case *ast.BlockStmt:
					return false
				case *ast.FuncDecl:
					return n.Recv == nil || exportedType(n.Recv.List[0].Type)
				case *ast.SelectorExpr:
					if from, ok := n.X.(*ast.Ident); ok && slices.Contains(hidden, from.Name) {
						t.Errorf("the documentation of %s shows %s.%s", name, from.Name, n.Sel.Name)
					}
				}
				return true
			})
		}
	}
}

// exportedType looks at the first name in a receiver such as *T[P].
func exportedType(receiver ast.Expr) bool {
	for n := range ast.Preorder(receiver) {
		if name, ok := n.(*ast.Ident); ok {
			return name.IsExported()
		}
	}
	return false
}

func TestOnlyTheCommandsImportCobra(t *testing.T) {
	for name, source := range parseModule(t) {
		for _, file := range source.files {
			for _, spec := range file.Imports {
				if strings.Contains(spec.Path.Value, "github.com/spf13/") && !strings.HasPrefix(name, "internal/cli") {
					t.Errorf("%s imports %s", name, spec.Path.Value)
				}
			}
		}
	}
}
