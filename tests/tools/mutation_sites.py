"""Every place in the study, the report and the window where a one-line fault can be planted.

Left out: annotations, decorators, patterns, strings (wording, docstrings, colours), zip's `strict`,
the order of min's and max's arguments, Qt's calls for pixel sizes and colours, and dropping the
binding of a name, which any use would notice.
"""

import ast
import copy
import random
import re
from collections import Counter
from dataclasses import dataclass

PACKAGES = ("engine/study", "engine/report", "gui")
LOOKS = re.compile(
    r"Q(Color|Pen|Brush|Size|Rect|Point|Margins)F?|mk(Pen|Brush)|resize|adjusted|(add|set\w*)Spacing"
    r"|set(ContentsMargins|StyleSheet|Pen|Brush|Alpha|PointSize|PixelSize|\w*Stretch\w*)F?"
    r"|set(Minimum|Maximum|Fixed|Column)(Width|Height|Size)"
)
PAIRS = [
    (ast.Lt, ast.LtE),
    (ast.Gt, ast.GtE),
    (ast.Eq, ast.NotEq),
    (ast.Is, ast.IsNot),
    (ast.In, ast.NotIn),
    (ast.Add, ast.Sub),
    (ast.Mult, ast.Div),
    (ast.And, ast.Or),
    (ast.BitAnd, ast.BitOr),
]
OTHER = dict(PAIRS) | {second: first for first, second in PAIRS} | {ast.FloorDiv: ast.Mult}
UNREAD = {"annotation", "returns", "decorator_list", "pattern"}


@dataclass(frozen=True)
class Mutation:
    path: str
    index: int  # of the node, in the order of `nodes`
    kind: str
    line: int
    on_import: bool
    change: str


def called(node):
    return getattr(node.func, "attr", None) or getattr(node.func, "id", "")


def left_out(node):
    if isinstance(node, ast.Expr):
        node = node.value
    if isinstance(node, ast.keyword):
        return node.arg == "strict"
    return isinstance(node, ast.Call) and bool(LOOKS.fullmatch(called(node)))


def nodes(parent, on_import=True):
    """(node, whether it is a condition, whether it runs on import), in a fixed order."""
    for field, value in ast.iter_fields(parent):
        deferred = field == "body" and isinstance(parent, ast.FunctionDef | ast.Lambda)
        for node in value if isinstance(value, list) else [value]:
            if isinstance(node, ast.AST) and field not in UNREAD and not left_out(node):
                yield node, field in ("test", "ifs"), on_import and not deferred
                yield from nodes(node, on_import and not deferred)


def faults(node, is_condition):
    """The faulty nodes that could stand in this one's place, by kind."""

    def but(**fields):
        changed = copy.copy(node)
        vars(changed).update(fields)
        return changed

    found = {}
    if is_condition and getattr(node, "id", "") != "TYPE_CHECKING":
        found["negated"] = ast.UnaryOp(ast.Not(), node)
    match node:
        case ast.Compare(ops=[first, *rest]):
            found["comparison"] = but(ops=[OTHER[type(first)](), *rest])
        case ast.BinOp(op=op) | ast.BoolOp(op=op) if type(op) in OTHER:
            found["operator"] = but(op=OTHER[type(op)]())
        case ast.Constant(value=bool(value)):
            found["constant"] = but(value=not value)
        case ast.Constant(value=int(value) | float(value)):
            found["constant"] = but(value=value + 1)
        case ast.Call(args=[first, second, *rest]) if called(node) not in ("min", "max"):
            if ast.dump(first) != ast.dump(second):
                found["arguments"] = but(args=[second, first, *rest])
        case (
            ast.Expr(value=ast.Call())
            | ast.Assign(targets=[ast.Attribute() | ast.Subscript()])
            | ast.AugAssign()
            | ast.Raise()
            | ast.Break()
            | ast.Continue()
        ):
            found["dropped"] = ast.Pass()
    return found


def every_mutation(root):
    for path in sorted(path for name in PACKAGES for path in (root / name).rglob("*.py")):
        name = path.relative_to(root).as_posix()
        for index, (node, is_condition, on_import) in enumerate(
            nodes(ast.parse(path.read_bytes()))
        ):
            for kind, faulty in faults(node, is_condition).items():
                change = f"{ast.unparse(node)}  →  {ast.unparse(faulty)}"
                yield Mutation(name, index, kind, node.lineno, on_import, change)


def draw(population, seed, count):
    """At random, but by each fault's own text, so that an edit elsewhere keeps the sample."""
    seen = Counter()

    def lot(mutation):
        name = f"{seed} {mutation.path} {mutation.change}"
        seen[name] += 1
        return random.Random(f"{name} {seen[name]}").random()

    return sorted(population, key=lot)[:count]


def rewritten(source, replacements):
    """The source after `replacements`: for a node's index, a function of (node, is_condition)."""
    tree = ast.parse(source)
    chosen = {
        node: (replacements[index], is_condition)
        for index, (node, is_condition, _) in enumerate(nodes(tree))
        if index in replacements
    }

    class Rewriter(ast.NodeTransformer):
        def visit(self, node):
            self.generic_visit(node)
            if node not in chosen:
                return node
            replace, is_condition = chosen[node]
            return replace(node, is_condition)

    return ast.unparse(ast.fix_missing_locations(Rewriter().visit(tree)))


def mutated(source, mutation):
    return rewritten(source, {mutation.index: lambda *site: faults(*site)[mutation.kind]})


def probed(source, mutations):
    """The source, behaving as before, but adding each site that it passes to `sys.reached`."""

    def probe(site):
        note = ast.parse(
            f"vars(__import__('sys')).setdefault('reached', set()).add({site!r})"
        ).body[0]
        return lambda node, _: (
            [note, node] if isinstance(node, ast.stmt) else ast.BoolOp(ast.Or(), [note.value, node])
        )

    return rewritten(source, {each.index: probe((each.path, each.index)) for each in mutations})
