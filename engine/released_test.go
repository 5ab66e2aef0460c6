package engine_test

import (
	"flag"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path"
	"strings"
	"testing"

	"aigsh/internal/released"
)

var update = flag.Bool("update", false, "add new exported names to the record")

func TestReleasedGoNames(t *testing.T) {
	var names []string
	for _, top := range []string{"engine", "scripts", "shell"} {
		err := fs.WalkDir(os.DirFS(".."), top, func(file string, entry fs.DirEntry, err error) error {
			if err != nil || path.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") || strings.Contains(file, "/internal/") {
				return err
			}
			parsed, err := parser.ParseFile(token.NewFileSet(), "../"+file, nil, parser.SkipObjectResolution)
			if err == nil && ast.FileExports(parsed) {
				for _, name := range declared(parsed) {
					names = append(names, path.Dir(file)+": "+name)
				}
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	released.Check(t, "../testdata/released/go.txt", names, *update)
}

func declared(file *ast.File) (names []string) {
	for _, declaration := range file.Decls {
		switch d := declaration.(type) {
		case *ast.FuncDecl:
			if receiver := typeList(d.Recv); d.Recv == nil {
				names = append(names, d.Name.Name+signature(d.Type))
			} else if token.IsExported(strings.TrimPrefix(receiver, "*")) {
				names = append(names, "("+receiver+") "+d.Name.Name+signature(d.Type))
			}
		case *ast.GenDecl:
			for _, spec := range d.Specs {
				names = append(names, specified(spec)...)
			}
		}
	}
	return names
}

func specified(spec ast.Spec) (names []string) {
	switch s := spec.(type) {
	case *ast.ValueSpec:
		for _, name := range s.Names {
			names = append(names, name.Name)
		}
	case *ast.TypeSpec:
		structure, ok := s.Type.(*ast.StructType)
		if !ok {
			return []string{s.Name.Name + " " + types.ExprString(s.Type)}
		}
		names = append(names, s.Name.Name+" struct")
		for _, field := range structure.Fields.List {
			if field.Names == nil {
				names = append(names, s.Name.Name+" embeds "+types.ExprString(field.Type))
			}
			for _, name := range field.Names {
				names = append(names, s.Name.Name+"."+name.Name+" "+types.ExprString(field.Type))
			}
		}
	}
	return names
}

// signature leaves out the names of parameters, which no caller depends on.
func signature(f *ast.FuncType) string {
	return strings.TrimSpace("(" + typeList(f.Params) + ") " + typeList(f.Results))
}

func typeList(fields *ast.FieldList) string {
	if fields == nil {
		return ""
	}
	var list []string
	for _, field := range fields.List {
		for range max(1, len(field.Names)) {
			list = append(list, types.ExprString(field.Type))
		}
	}
	return strings.Join(list, ", ")
}
