import ast

from irfbands.pipeline import code


def parsed_imports(node):
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        assert not node.level, "a relative import would escape the fingerprint"
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from parsed_imports(child)


def test_the_pattern_finds_the_imports_that_pythons_parser_finds(pytestconfig):
    root = pytestconfig.rootpath
    paths = [*root.glob("src/**/*.py"), *root.glob("workflow/scripts/*.py")]
    assert paths
    for path in paths:
        source = path.read_text(encoding="utf-8")
        found, parsed = (
            {file for module in modules for file in code._files(module)}
            for modules in (code._imports(source), parsed_imports(ast.parse(source)))
        )
        assert found == parsed, path
