# Made from the functions' records by `python python/tools/stubs.py`.

import builtins
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, SupportsIndex

from . import _typing as _t
from ._errors import ArgumentError as ArgumentError
from ._errors import Error as Error
from ._geometry import Edge as Edge
from ._geometry import EdgeMap as EdgeMap
from ._geometry import Fit as Fit
from ._geometry import Gallery as Gallery
from ._geometry import ListKey as ListKey
from ._geometry import Matrix as Matrix
from ._geometry import Placement as Placement
from ._geometry import Vertex as Vertex
from ._graph import Graph as Graph
from ._notebook import load_ipython_extension as load_ipython_extension
from ._notes import Note as Note
from ._operators import cres as cres
from ._operators import keep as keep
from ._operators import res as res
from ._pickles import restore as restore
from ._polynomial import Polynomial as Polynomial
from ._progress import Progress as Progress
from ._root import Root as Root
from ._root import squared as squared
from ._session import Function as Function
from ._session import Session as Session
from ._session import run as run
from ._settings import Settings as Settings
from ._settings import configure as configure
from ._tree import Tree as Tree

__all__ = [
    "ArgumentError", "Edge", "EdgeMap", "Error", "Fit", "Function", "Gallery", "Graph", "K4", "K5", "ListKey", "Matrix",
    "Note", "Placement", "Polynomial", "Progress", "Root", "Session", "Settings", "Tree", "Vertex", "attempt",
    "canonical", "cayley_matrix", "children", "circuit_degree", "circuit_poly", "circuit_trees", "circuits",
    "coefficient", "coefficients", "coeffs", "complete", "complete_bipartite", "cone", "configure", "connectivity",
    "content", "count", "cres", "critical_edges", "decimal", "decompositions", "degree", "desargues_plus_one", "det",
    "diff", "dimension", "discriminant", "distance_poly", "distances", "double_banana", "draw", "edges", "eliminated",
    "explain", "exponents", "extensions", "factors", "find_circuit", "fingerprint", "fit", "flexes", "floor", "fold",
    "from_graph6", "from_int", "gcd", "generator_classes", "generators", "generators_on", "graph", "in_ideal",
    "involves", "is_circuit", "is_dependent", "is_globally_rigid", "is_independent", "is_irreducible", "is_isomorphic",
    "is_laman", "is_rigid", "is_valid_tree", "items", "join", "json", "k33_plus_one", "keep", "keys", "kind",
    "laman_graphs", "leading_term", "leaf", "leaves", "lengths_of", "load", "load_ipython_extension", "max_by",
    "min_by", "minimally_rigid_graphs", "minor", "monomials", "neighbours", "nodes", "non_edges", "normalize",
    "nothing", "nullspace", "number", "par_map", "placements", "plan", "poly", "probe", "product", "properly_intersect",
    "random_points", "rank", "read_graphs", "read_lengths", "read_names", "read_points", "read_table", "read_text",
    "real_roots", "realization_count", "redundant_edges", "relabel", "res", "resultant", "reverse", "rigid_components",
    "rigidity_matrix", "run", "save", "sort", "sort_by", "split", "sqrt", "square_free", "squared", "stresses", "subs",
    "subsets", "support", "supported_on", "terms", "time", "to_graph6", "to_int", "transpose", "two_splits", "two_sum",
    "unique", "unknown_distance", "values", "variables", "verify", "vertices", "wheel", "x",
]
__version__: builtins.str

def K4(a: Any, b: Any, c: Any, d: Any) -> Tree:
    """The leaf whose polynomial is the Cayley-Menger determinant of four points."""

def K5(a: Any, b: Any, c: Any, d: Any, e: Any) -> Tree:
    """The leaf in space whose polynomial is the Cayley-Menger determinant of five points."""

def abs(r: _t.Number) -> int | Fraction | Root:
    """The absolute value of a number."""

def all(l: Iterable[Any], f: Callable[..., Any] | None = None) -> bool:
    """Whether `f` is true of every item; without `f`, whether every item is true."""

def any(l: Iterable[Any], f: Callable[..., Any] | None = None) -> bool:
    """Whether `f` is true of some item; without `f`, whether some item is true."""

def attempt(f: Callable[..., Any], *, seconds: _t.Number | None = None) -> dict[builtins.str, Any]:
    """Calls a function of no arguments, for at most `seconds`, and gives a map of `ok`, `value` and `error`. After an
    error or a time-out the variables are as they were. Ctrl-C and `exit` still stop the whole program."""

def canonical(g: _t.GraphLike) -> Graph:
    """The graph relabelled to 1, 2, …, in such a way that isomorphic graphs give equal results."""

def cayley_matrix(n: SupportsIndex | Iterable[Any]) -> Matrix:
    """The Cayley matrix of the points 1 to `n`, or of a list of vertices, as a list of rows. The first row and column
    are the border."""

def children(t: Tree) -> list[Tree]:
    """The two operands at the root of a tree. A leaf has none."""

def circuit_degree(g: _t.GraphLike, e: _t.EdgeLike | None = None, *, dim: SupportsIndex | None = None) -> int:
    """The total degree of a circuit's polynomial, or its degree in the variable of the edge `e`, without expanding it."""

def circuit_poly(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> Polynomial | Any:
    """The polynomial of a circuit, by the tree of `plan`. One that will not fit in memory is refused with its size."""

def circuit_trees(g: _t.GraphLike, limit: SupportsIndex | None = None, generators: Iterable[_t.GraphLike] | None = None, *, dim: SupportsIndex | None = None) -> list[Tree]:
    """Up to `limit` trees for a circuit (1000 unless given). These are the trees of circuits, in which each node has
    more vertices than its children. A list of `generators` chooses the leaves: each is a leaf, or a graph that
    stands for all generators of that shape. If some are no circuits, the list starts with the trees that use one
    and join one leaf at each node, shortest first. No resultant is taken, so one of those may turn out to be zero."""

def circuits(n: SupportsIndex, *, dim: SupportsIndex | None = None) -> list[Graph]:
    """The circuits on n vertices, one `canonical` graph for each isomorphism class. n is at most 11 in the plane, 14
    on a line, and otherwise 9."""

def coefficient(p: _t.PolynomialLike, monomial: _t.PolynomialLike) -> int | Fraction:
    """The number that multiplies exactly this monomial; 1 asks for the constant term. `coeffs` gives the polynomial
    that multiplies a power of one variable."""

def coefficients(p: _t.PolynomialLike) -> list[int | Fraction]:
    """The coefficient of each of the `monomials`."""

def coeffs(p: _t.PolynomialLike, v: _t.VariableLike | None = None) -> list[Polynomial | Any]:
    """The coefficients of the powers of `v`, from the constant term up. `v` may be left out if there is one variable."""

def complete(n: SupportsIndex) -> Graph:
    """The graph with every edge between the vertices 1 to n."""

def complete_bipartite(a: SupportsIndex, b: SupportsIndex) -> Graph:
    """The graph that joins each of the vertices 1 to a with each of the next b."""

def cone(g: _t.GraphLike) -> Graph:
    """The graph with one more vertex that is joined to all the others: the number after its highest, or else 1. The
    cone over a circuit is a circuit in the next dimension."""

def connectivity(g: _t.GraphLike) -> int:
    """The vertex connectivity: the fewest vertices whose removal leaves a disconnected graph or a single vertex."""

def content(p: _t.PolynomialLike) -> int | Fraction:
    """The signed number that, times the product of the `factors` with their multiplicities, gives `p`."""

def count(l: Iterable[Any], f: Callable[..., Any] | None = None) -> int:
    """The number of items of which `f` is true; without `f`, the number that are true."""

def critical_edges(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> list[Edge]:
    """The edges that lie in no circuit. Removing one lowers the rank."""

def decimal(r: Any, significant_digits: SupportsIndex) -> Any:
    """A number or a root as text, correctly rounded to between 1 and 100,000 significant digits, with no exponent.
    A tie goes away from zero. In a list or a map's values, it replaces each number and root."""

def decompositions(circuit: _t.GraphLike, *, dim: SupportsIndex | None = None) -> list[list[Any]]:
    """Every way to write a circuit as `a cres b on e` with two circuits, as `[a, b, e]`. Those whose sides have the
    fewest vertices come first; in the last ones a side may have as many as the circuit itself."""

def degree(p: _t.PolynomialLike, v: _t.VariableLike | None = None) -> int:
    """The total degree, or the degree in a variable or an edge. The zero polynomial has degree 0."""

desargues_plus_one: Graph
"""The circuit on six vertices that is the triangular prism, or Desargues graph, with the edge 2--5 added."""

def det(matrix: Iterable[Any]) -> Polynomial | Any:
    """The determinant of a square matrix of numbers, roots or polynomials."""

def diff(p: _t.PolynomialLike, v: _t.VariableLike | None = None) -> Polynomial | Any:
    """The derivative in `v`, which may be left out if there is one variable."""

def dimension(t: Tree) -> int:
    """The dimension of a tree, which is that of its leaves."""

def discriminant(p: _t.PolynomialLike, v: _t.VariableLike | None = None) -> Polynomial | Any:
    """The discriminant in `v`, which may be left out if there is one variable."""

def distance_poly(lengths: _t.LengthsLike, e: _t.EdgeLike, *, dim: SupportsIndex | None = None) -> Polynomial | Any:
    """The normalised polynomial of the circuit that `e` closes, with the squared lengths put in. Nothing is expanded.
    If redundant lengths give several circuits, it has one simple root for each value that fits them all. Where none
    is redundant and the result is small, lengths may be polynomials in symbols."""

def distances(lengths: _t.LengthsLike, e: _t.EdgeLike, *, anchors: _t.PlacementLike | None = None, oriented: Iterable[Iterable[Any]] | None = None, dim: SupportsIndex | None = None) -> list[int | Fraction]:
    """The distinct plain distances between the ends of `e` over all real placements, ascending, rounded to 40 digits.
    Those that would round alike get more. The lengths are squared, and `anchors` and `oriented` are as in
    `placements`."""

double_banana: Graph
"""The circuit on six vertices that is the 2-sum of two K4s, on the edge 1--4."""

def draw(value: object, path: _t.PathLike, options: _t.GraphLike | Mapping[Any, Any] | None = None, *, title: builtins.str | None = None, captions: Iterable[Any] | None = None, columns: SupportsIndex | None = None, edges: _t.GraphLike | None = None, mark: builtins.str | _t.GraphLike | None = None, trace: Iterable[Iterable[Any]] | None = None, labels: Mapping[Any, Any] | Iterable[Any] | None = None, width: builtins.str | None = None, view: Iterable[Any] | None = None, dim: SupportsIndex | None = None, stress: _t.LengthsLike | None = None) -> None:
    """Draws a graph, a placement, a fit, a tree or a list of them to a file ending in .svg, .tex, .tikz or .dot.
    `options` is the graph or the lengths whose edges a placement shows, or a map with the named arguments' names as
    its keys."""

def edges(g: _t.GraphLike) -> list[Edge]:
    """The edges of a graph, in ascending order."""

def eliminated(t: Tree) -> Edge:
    """The edge that is eliminated at the root of a tree."""

def enumerate(l: Iterable[Any], start: SupportsIndex | None = None) -> list[list[Any]]:
    """The pairs `[index, item]`, counting from `start`."""

def exit(status: SupportsIndex | None = None) -> None:
    """Ends the program, or leaves the REPL, with a status from 0 to 255; 0 unless it is given. As a statement it needs
    no brackets."""

def explain(t: Tree) -> None:
    """Prints what `probe` finds as a table, with the factor chosen at each node and the reason."""

def exponents(p: _t.PolynomialLike) -> list[list[int]]:
    """The exponents in each of the `monomials`, in the order of `variables`."""

def extensions(g: _t.GraphLike, k: SupportsIndex, *, dim: SupportsIndex | None = None) -> list[Graph]:
    """Every Henneberg `k`-extension: a new vertex, as in `cone`, is joined to `dim` + `k` others, and `k` edges
    among those are removed. Isomorphic ones are all listed."""

def factors(p: _t.PolynomialLike) -> list[list[Any]]:
    """The normalised irreducible factors over Q, as `[factor, multiplicity]`, by rising degree. A constant has none.
    The factors of a resultant are found without expanding it, and each is built when its terms are needed."""

def filter(l: Iterable[Any], f: Callable[..., Any]) -> list[Any]:
    """The items of which `f` is true."""

def find_circuit(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> Graph:
    """A circuit inside a dependent graph: the first that forms when the edges are taken in ascending order."""

def fingerprint(p: _t.PolynomialLike) -> builtins.str:
    """A hash of the polynomial, as text. Equal polynomials have the same one on every machine."""

def fit(lengths: _t.LengthsLike, *, anchors: _t.PlacementLike | None = None, weights: _t.LengthsLike | None = None, robust: bool | None = None, dim: SupportsIndex | None = None) -> Fit:
    """The placement that fits measured lengths best by least squares, with no starting guess. The lengths are squared,
    and all results plain. It gives a map of `placement`, `rms`, `residuals` (fitted minus measured), `suspects`
    (edges that the others contradict, worst first), `loose` (vertices that can move, or flip to a place about as
    good) and `anchors`. `anchors` maps vertices to their known points, `weights` maps edges to the weights of their
    squared residuals, and `robust=True` leaves the suspects out of the fit. The result is a numerical optimum,
    and no proof."""

def flexes(g: _t.GraphLike, placement: _t.PlacementLike, *, dim: SupportsIndex | None = None, tolerance: _t.Number | None = None) -> list[dict[Any, list[Any]]]:
    """A basis of the infinitesimal flexes that are orthogonal to all rigid motions, each a map from vertices to
    velocities. It is empty if the framework is infinitesimally rigid. Rounded coordinates and `tolerance` are as in
    `stresses`."""

def floor(r: _t.Number) -> int:
    """The greatest integer that is at most a number or a root."""

def fold(l: Iterable[Any], start: Any, f: Callable[..., Any]) -> Any:
    """Starts from `start`, and replaces it by `f(total, item)` for each item in turn."""

def format(template: builtins.str, *values: Any) -> builtins.str:
    """A text with what `print` shows of the next value in place of each `{}`. `{:.3}` rounds a number, or those in a
    list or a map, to three places. `{{` and `}}` are braces."""

def from_graph6(line: builtins.str) -> Graph:
    """The graph of a line of graph6, with its vertices counted from 1. Write it in single quotes: it may hold `\\`."""

def from_int(code: SupportsIndex) -> Graph:
    """The graph of one of PyRigi's integers, with its vertices counted from 1."""

def gcd(a: _t.PolynomialLike, b: _t.PolynomialLike) -> Polynomial | Any:
    """The normalised greatest common divisor of two polynomials. For two integers it is their usual gcd."""

def generator_classes(points: SupportsIndex | None = None) -> list[dict[builtins.str, Any]]:
    """The census of the generators of the plane: a map for each isomorphism class of supports, by vertex count. It has
    the `graph`, its distinct `generators` up to relabelling, by degree, and the numbers of `minors` (up to a
    constant) and of labelled `supports` in the class. These are counted on 10 points, where every class occurs, or
    on `points`."""

def generators(vertices: SupportsIndex | _t.GraphLike | Iterable[Any], *, dim: SupportsIndex | None = None) -> list[Tree]:
    """The distinct minors that generate the ideal, up to a constant, as leaves: by vertex count, then by degree.
    Takes a list of at most 12 vertices, a graph for its vertices, or a count n for the vertices 1 to n."""

def generators_on(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> list[Tree]:
    """The generators whose support has exactly the edges of `g`, as leaves, by degree."""

def graph(edges: _t.GraphLike) -> Graph:
    """The graph of a list of edges, which may be written as pairs; or the graph at the root of a tree."""

def help(name: Callable[..., Any] | builtins.str | None = None) -> None:
    """Describes a function, given itself or its name, with an example; or an operator or a keyword, given in quotes.
    With no argument, lists them all."""

def in_ideal(p: _t.PolynomialLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether a polynomial is in the Cayley-Menger ideal, which is to say that it vanishes on the squared distances
    of any points in the plane, or in `dim` dimensions. It is tested at random points modulo large primes."""

def involves(v: _t.VariableLike) -> Function:
    """A filter for `keep`: it is true of a polynomial in which a variable, or the variable of an edge, occurs."""

def is_circuit(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether a graph is a rigidity circuit: its edges are dependent, but no proper subset of them is."""

def is_dependent(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether the edges of a graph hold a circuit."""

def is_globally_rigid(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether the lengths of a generic placement allow no other, up to congruence. From space up, `False` is checked
    and not proved."""

def is_independent(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether the edges are independent. In the plane that means that no k ≥ 2 vertices span more than 2k - 3 of them."""

def is_irreducible(p: _t.PolynomialLike) -> bool:
    """Whether `p` is irreducible over Q. A constant is not."""

def is_isomorphic(a: _t.GraphLike, b: _t.GraphLike) -> bool:
    """Whether some relabelling turns one graph into the other."""

def is_laman(g: _t.GraphLike) -> bool:
    """Whether a graph is minimally rigid in the plane: it has n vertices and 2n - 3 independent edges."""

def is_rigid(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether a graph is generically rigid: its rank is that of the complete graph, which is 2n - 3 in the plane and
    3n - 6 in space."""

def is_valid_tree(t: Tree, circuit: _t.GraphLike) -> bool:
    """Whether `t` is a valid tree for `circuit`: that graph is a circuit, it is the graph at the root, and the leaves
    are dependent. This judges graphs alone; `probe` tells whether the algebra ends in the circuit polynomial."""

def items(m: Mapping[Any, Any]) -> list[list[Any]]:
    """The pairs `[key, value]` of a map, in its order. A loop over the map itself gives only the keys."""

def join(l: Iterable[Any], separator: builtins.str) -> builtins.str:
    """What `print` shows of each item, joined by a separator."""

def json(value: Any) -> builtins.str:
    """A value as JSON text. An edge is a pair, and a graph has `vertices` and `edges`. A fraction, a root, a polynomial,
    a tree and any key of a map become strings of their source."""

k33_plus_one: Graph
"""The circuit on six vertices that is the complete bipartite graph on 1, 3, 5 and 2, 4, 6, with the edge 1--5 added."""

def keys(map: Mapping[Any, Any]) -> list[Any]:
    """The keys of a map, in its order."""

def kind(value: Any) -> builtins.str:
    """The name of a value's kind."""

def laman_graphs(n: SupportsIndex) -> list[Graph]:
    """The Laman graphs on n vertices, one `canonical` graph for each isomorphism class. n is at most 10."""

def leading_term(p: _t.PolynomialLike) -> Polynomial | Any:
    """The first term, with its coefficient; 0 for zero."""

def leaf(p: _t.PolynomialLike, *, dim: SupportsIndex | None = None) -> Tree:
    """The leaf of any polynomial in the Cayley-Menger ideal."""

def leaves(t: Tree) -> list[Tree]:
    """The leaves of a tree from left to right, with repeats as in `nodes`."""

def len(value: Any) -> int:
    """The number of items in a list or a map, of characters in a string, or of edges in a graph."""

def lengths_of(placement: _t.PlacementLike, g: _t.GraphLike) -> EdgeMap:
    """The squared lengths that a placement gives to the edges of `g`: a graph, a list of edges or other lengths."""

def load(path: _t.PathLike, format: builtins.str | None = None) -> Polynomial | Any:
    """The polynomial in a file: any that `save` writes except LaTeX, a .wdx file, or text in another system's
    spelling. The extension gives the format, or a name does. A folder from `crt expand` gives a polynomial that
    stays on disk."""

def map(l: Iterable[Any], f: Callable[..., Any]) -> list[Any]:
    """The list of `f(item)` for each item."""

def max(l: Any, *more: Any) -> Any:
    """The greatest item of a list, or the greatest of several arguments."""

def max_by(l: Iterable[Any], f: Callable[..., Any]) -> Any:
    """The first item for which `f` is greatest."""

def min(l: Any, *more: Any) -> Any:
    """The least item of a list, or the least of several arguments."""

def min_by(l: Iterable[Any], f: Callable[..., Any]) -> Any:
    """The first item for which `f` is least."""

def minimally_rigid_graphs(n: SupportsIndex, *, dim: SupportsIndex | None = None) -> list[Graph]:
    """The minimally rigid graphs on n vertices, one `canonical` graph for each isomorphism class. n is at most 10 in
    the plane, 14 on a line, and otherwise 9."""

def minor(rows: Iterable[Any], cols: Iterable[Any], *, border: Any = 0) -> Tree:
    """The leaf whose polynomial is a minor of the Cayley matrix: 5×5 in the plane, and 6×6 in space. It has three more
    rows than its dimension, which is at most 6. The index `border`, which is 0 unless given, stands for the
    border of ones. So `border=None` frees 0 for a vertex."""

def monomials(p: _t.PolynomialLike) -> list[Polynomial | Any]:
    """The monomials, first to last, without their coefficients."""

def neighbours(g: _t.GraphLike, v: Any) -> list[Any]:
    """The vertices that share an edge with `v`, in ascending order."""

def nodes(t: Tree) -> list[Tree]:
    """All the subtrees of a tree, leaves included, each as often as it occurs. A node comes after its children.
    Where sharing makes that more than 100,000, each different subtree is listed once."""

def non_edges(g: _t.GraphLike) -> list[Edge]:
    """The pairs of vertices that are not edges, in ascending order."""

def normalize(p: _t.PolynomialLike) -> Polynomial | Any:
    """The multiple with integer coefficients whose gcd is 1, and a positive first term."""

nothing: None
"""What a function gives when it has no value to give, as `print` does."""

def nullspace(matrix: Iterable[Any]) -> Matrix:
    """A basis of the vectors that a matrix sends to zero. Each belongs to a column that depends on earlier ones: it is
    1 there, or for polynomials the least that leaves no fraction, and 0 at the other such columns."""

def number(text: builtins.str | _t.Number) -> int | Fraction:
    """The exact number that a text spells: an integer, a decimal or a fraction. A number stays as it is."""

def par_map(l: Iterable[Any], f: Callable[..., Any]) -> list[Any]:
    """`map` on all cores. The results, what is printed and the first error come in the order of the items. The
    function may not assign to a top-level variable."""

def placements(lengths: _t.LengthsLike, *, limit: SupportsIndex | None = None, anchors: _t.PlacementLike | None = None, oriented: Iterable[Iterable[Any]] | None = None, dim: SupportsIndex | None = None) -> list[Placement]:
    """All real placements of a rigid graph with these squared lengths, each a map from vertex to `[x, y]`, rounded to
    40 digits. The first edge runs from the origin along the x-axis, and the first vertex off that axis is above it.
    `limit` asks for at most so many. `anchors` maps vertices to their points, and then gives the frame. `oriented`
    lists triples that must turn counter-clockwise. With either of those, mirror images are distinct. With `dim=3`
    points are `[x, y, z]`, and `oriented` lists quadruples that must be right-handed."""

def plan(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> Tree:
    """A cheap tree whose polynomial is that of a circuit. It may have other generators than K4 or K5 at its leaves."""

def poly(source: builtins.str | _t.PolynomialLike) -> Polynomial | Any:
    """The normalised polynomial of a tree; or the polynomial that a string spells, whose names become symbols."""

def print(*values: Any) -> None:
    """Writes the values on one line, with a space between them. All but strings are written as source."""

def probe(t: Tree) -> list[dict[builtins.str, Any]]:
    """The factors at each inner node, children first, without expanding the root. A node is a map with `tree`,
    `degree`, `factors`, `case` (1, 2 or 3 as in Algorithm 1, or else 0) and `reason`. A factor is a map with
    `degree`, `degrees` (by edge), `support`, `multiplicity`, `in_ideal` and `kept`."""

def product(l: Iterable[Any]) -> Any:
    """The product of a list of numbers or polynomials; 1 if it is empty."""

def properly_intersect(a: _t.GraphLike, b: _t.GraphLike) -> bool:
    """Whether the vertices and edges that two graphs share form a Laman graph."""

def quit(status: SupportsIndex | None = None) -> None:
    """The same as `exit`."""

def random_points(vertices: SupportsIndex | _t.GraphLike | Iterable[Any], *, seed: SupportsIndex | None = None, dim: SupportsIndex | None = None) -> Placement:
    """A placement of different integer points, which is the same for the same arguments. `vertices` is a list, a
    graph, or a number n for 1 to n."""

def rank(g: Iterable[Any] | _t.GraphLike, *, dim: SupportsIndex | None = None) -> int:
    """The rank of a graph in the generic rigidity matroid: the size of a largest independent set of edges. Or the rank
    of a matrix of numbers, roots or polynomials."""

def read_graphs(path: _t.PathLike, *, format: builtins.str | None = None, column: Any | None = None, sheet: Any | None = None, header: bool | None = None, names: Mapping[Any, builtins.str] | None = None) -> list[Graph]:
    """The list of the graphs in a file: graph6, sparse6, PyRigi's integers, edge lists, adjacency matrices and lists,
    DIMACS, GraphML, JSON, or what crt prints. The vertices are the file's own labels. The named arguments settle
    what the file leaves open, and `names` maps other vertices to the labels that stand for them."""

def read_lengths(path: _t.PathLike, kind: builtins.str | None = None, *, format: builtins.str | None = None, column: Any | None = None, sheet: Any | None = None, header: bool | None = None, names: Mapping[Any, builtins.str] | None = None, unit: builtins.str | None = None) -> EdgeMap:
    """The exact squared lengths in a list of edges or a distance matrix, as a map from edges. The file is text, JSON,
    GraphML, .xlsx or .ods. Unless it says `length` or `squared`, `kind` must say which it holds: \"lengths\" or
    \"squared\". `unit`, such as \"m\", converts from the unit that the file states. The other named arguments are as in
    `read_graphs`."""

def read_names(path: _t.PathLike, *, format: builtins.str | None = None, column: Any | None = None, sheet: Any | None = None, header: bool | None = None) -> dict[Any, builtins.str]:
    """What a file of lengths, points or graphs calls each vertex, as a string: its label, or an atom's element."""

def read_points(path: _t.PathLike, *, format: builtins.str | None = None, column: Any | None = None, sheet: Any | None = None, header: bool | None = None, names: Mapping[Any, builtins.str] | None = None, unit: builtins.str | None = None) -> Any:
    """The placement in a table of `vertex, x, y` and perhaps `z`, or in a .xyz file, as a map from vertex to point. A
    saved list of placements comes back as a list. The named arguments are as in `read_lengths`."""

def read_table(path: _t.PathLike, *, sheet: Any | None = None, header: bool | None = None) -> list[Any]:
    """The rows of a table in text, .xlsx or .ods: maps if it has a header, and otherwise lists. Numbers are exact, and
    an empty cell is \"\". `header` says whether the first row is one."""

def read_text(path: _t.PathLike) -> builtins.str:
    """The text of a file. Each line ends in \"\\n\", whatever system wrote it."""

def real_roots(p: _t.PolynomialLike) -> list[int | Fraction | Root]:
    """The distinct real roots of a polynomial in one variable, ascending. A rational one is a number, and any other
    is a root: an exact value that compares and computes with numbers and roots, and whose digits `decimal` gives."""

def realization_count(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> int:
    """The number of complex realizations of a minimally rigid graph at general lengths, up to congruence."""

def redundant_edges(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> list[Edge]:
    """The edges that lie in a circuit. Removing one leaves the rank as it is."""

def relabel(value: _t.EdgeLike | Iterable[_t.EdgeLike] | Any, map: Mapping[Any, Any]) -> Any:
    """Renames the vertices in an edge, a graph, a polynomial, a tree or a placement, or in a list or a map of them.
    Vertices that are not in the map keep their labels, and no two may end with the same one. Other numbers and
    strings stay as they are."""

def resultant(p: _t.PolynomialLike, q: _t.PolynomialLike, v: _t.VariableLike) -> Polynomial | Any:
    """`p res q on v`: the determinant of the Sylvester matrix, with the rows of `p` first."""

def reverse(l: Iterable[Any]) -> list[Any]:
    """The items from last to first."""

def rigid_components(g: _t.GraphLike, *, dim: SupportsIndex | None = None) -> list[Graph]:
    """The maximal rigid subgraphs. A lone edge is one by itself. In the plane each edge is in exactly one, and in
    space two may share a hinge."""

def rigidity_matrix(g: _t.GraphLike, placement: _t.PlacementLike, *, dim: SupportsIndex | None = None, tolerance: _t.Number | None = None) -> Matrix:
    """The rigidity matrix of a graph at a placement of numbers, roots or polynomials. It has a row for each edge and a
    column for each coordinate of each vertex, both ascending. The points give the dimension, which `dim` only
    checks. Rounded points near a special position are refused, since the matrix would have the wrong rank;
    `tolerance` is as in `stresses`."""

def round(v: Any, places: SupportsIndex | None = None) -> Any:
    """The nearest number with so many decimal `places`, or else the nearest integer. A tie goes away from zero. In a
    list or a map's values, it replaces each number and root."""

def save(value: Any, path: _t.PathLike, format: builtins.str | None = None, *, names: Mapping[Any, builtins.str] | Iterable[builtins.str] | None = None) -> None:
    """Writes a value to a file, whose extension gives the format, unless a name does, such as \"maple\" or \"csv\". A
    polynomial goes to .crp, .json, .m2, .m, .sing, .gp, .mpl, .py, .sage, .tex, .crt or .txt. A table, lengths or
    placements go to .csv, with the vertices under their `names` if those are given; placements to .xyz, with
    `names` for the elements; graphs to .g6 or .csv; a string to any text file; and any value to .json or .txt. A
    failed `save` leaves the old file whole, and the running script and its imports are never replaced."""

def sort(l: Iterable[Any]) -> list[Any]:
    """The items in ascending order. Numbers, strings, edges and lists of them have an order."""

def sort_by(l: Iterable[Any], f: Callable[..., Any]) -> list[Any]:
    """The items in ascending order of `f(item)`. Ties keep their order."""

def split(text: builtins.str, separator: builtins.str | None = None) -> list[builtins.str]:
    """The parts of a text between the occurrences of a separator; without one, its words."""

def sqrt(r: _t.Number) -> int | Fraction | Root:
    """The exact square root of a number or a root that is not negative. It is a number if it is rational."""

def square_free(p: _t.PolynomialLike) -> list[list[Any]]:
    """The square-free parts, as `[part, multiplicity]`: each part is the product of the factors of that multiplicity."""

def str(value: Any) -> builtins.str:
    """The text that `print` writes for a value."""

def stresses(g: _t.GraphLike, placement: _t.PlacementLike, *, dim: SupportsIndex | None = None, tolerance: _t.Number | None = None) -> list[EdgeMap]:
    """A basis of the equilibrium stresses, each a map from edges to weights. At every vertex, the vectors of its edges
    times their weights sum to zero. Coordinates that are long decimals count as rounded, and keep the stresses of
    the special position that they were rounded from. `tolerance` says how far off they may be, or is 0 if they are
    exact."""

def subs(p: _t.PolynomialLike, map: Mapping[Any, _t.PolynomialLike | _t.Number]) -> Polynomial | Any:
    """Replaces variables, all at once. The keys are variables or edges, and the values numbers or polynomials. A value
    may be a root if no variable is left."""

def subsets(l: Iterable[Any], k: SupportsIndex) -> list[list[Any]]:
    """Every way to choose `k` items of a list, in lexicographic order of their positions."""

def sum(l: Iterable[Any]) -> Any:
    """The sum of a list of numbers, polynomials, graphs or lists; 0 if it is empty."""

def support(p: _t.PolynomialLike) -> Graph:
    """The graph of the squared distances that occur."""

def supported_on(g: _t.GraphLike) -> Function:
    """A filter for `keep`: it is true of a polynomial whose support has exactly the edges of `g`."""

def terms(p: _t.PolynomialLike) -> int:
    """The number of terms."""

def time(f: Callable[..., Any]) -> Any:
    """Calls a function of no arguments and gives its value. The time that it took goes to standard error."""

def to_graph6(g: _t.GraphLike) -> builtins.str:
    """A graph in graph6, with its vertices taken in ascending order."""

def to_int(g: _t.GraphLike) -> int:
    """PyRigi's integer for a graph: its bits are the upper triangle of the adjacency matrix, row by row."""

def transpose(matrix: Iterable[Any]) -> Matrix:
    """The columns of a matrix, or of any list of equally long lists."""

def two_splits(g: _t.GraphLike) -> list[list[Graph]]:
    """The pairs of graphs whose `two_sum` is the 2-connected graph `g`; both hold the edge of the split. Where its
    ends cut `g` into more than two pieces, which never happens in a circuit, each piece is split from the rest."""

def two_sum(a: _t.GraphLike, b: _t.GraphLike, edge: _t.EdgeLike | None = None) -> Graph:
    """The union of two graphs that share one edge and no third vertex, less that edge. Naming the edge is optional."""

def unique(l: Iterable[Any]) -> list[Any]:
    """The items without repeats, in the order in which they first occur."""

def unknown_distance(lengths: _t.LengthsLike, e: _t.EdgeLike, *, dim: SupportsIndex | None = None) -> list[int | Fraction | Root]:
    """The candidates for the squared distance `e`: the real roots of `distance_poly` that are not negative, ascending.
    A candidate may belong to no real placement."""

def values(map: Mapping[Any, Any]) -> list[Any]:
    """The values of a map, in its order."""

def variables(p: _t.PolynomialLike) -> list[Polynomial | Any]:
    """The variables that occur, in their order."""

def verify(p: _t.PolynomialLike, *, dim: SupportsIndex | None = None) -> bool:
    """Whether `p` is a circuit polynomial, judged from its terms alone. Prints each test and how certain it is.
    Without `dim`, a polynomial that vanishes in space or beyond is judged in the highest such dimension."""

def vertices(g: _t.GraphLike) -> list[Any]:
    """The vertices of a graph, in ascending order."""

def wheel(k: SupportsIndex) -> Graph:
    """The cycle on the vertices 1 to k, each joined to the hub k + 1."""

x: Polynomial
"""A polynomial symbol. With indices, `x[i,j]`, `x[j,i]` and `x[i--j]` are the squared distance between two vertices."""

def zip(a: Iterable[Any], b: Iterable[Any]) -> list[list[Any]]:
    """The pairs of items at the same position, as far as the shorter list goes."""
