//! Making polynomials, and asking about them. A parameter of type `Lazy` leaves a resultant unexpanded.

use num_traits::One;

use crate::cayley;
use crate::expand::streamed::Streamed;
use crate::graph::Graph;
use crate::lang::error::{Result, bail};
use crate::lang::eval::Machine;
use crate::lang::value::Function;
use crate::lang::value::convert::{Entries, FromValue};
use crate::lang::{Value, resolve};
use crate::poly::{Poly, Var};
use crate::resultant::Lazy;
use crate::univariate::roots::Real;

builtins! { "polynomials";
    /// The normalised polynomial of a tree; or the polynomial that a string spells, whose names become symbols.
    /// : string | polynomial -> polynomial
    /// > print(terms(poly(K4(1, 2, 3, 5) cres K4(1, 3, 4, 5) on 1--3)), poly("(a + b)^2"))
    /// 843 a^2 + 2*a*b + b^2
    /// >>> crt.poly("(a + b)**2")
    /// a**2 + 2*a*b + b**2
    fn poly(m, source: Value) {
        match &source {
            Value::String(text) => m.run(&resolve::polynomial(text, m.ctx)?)?,
            _ => m.convert::<Poly>(&source)?.into(),
        }
    }

    /// The number of terms.
    /// : polynomial -> int
    /// > terms((x + 1)^4)
    /// 5
    /// >>> crt.terms((crt.x + 1) ** 4)
    /// 5
    fn terms(m, p: Lazy) {
        match Streamed::of(&p) {
            Some(streamed) => streamed.census().terms,
            None => p.expand(m.ctx)?.len() as u64,
        }
    }

    /// The total degree, or the degree in a variable or an edge. The zero polynomial has degree 0.
    /// : polynomial, variable -> int
    /// > print(degree(K4(1, 2, 3, 4)), degree(K4(1, 2, 3, 4), 1--2))
    /// 3 2
    /// >>> crt.degree(crt.K4(1, 2, 3, 4)), crt.degree(crt.K4(1, 2, 3, 4), (1, 2))
    /// (3, 2)
    fn degree(m, p: Lazy, v: Option<Var>) {
        match v {
            Some(v) => degree_in(m, &p, &v)?.into(),
            None => p.degree(m.ctx)?,
        }
    }

    /// The variables that occur, in their order.
    /// : polynomial -> [polynomial]
    /// > variables(x * x[2,3] + x[1,2])
    /// [x[1,2], x[2,3], x]
    /// >>> crt.variables(crt.x * crt.x[2, 3] + crt.x[1, 2])
    /// [x[1,2], x[2,3], x]
    fn variables(m, p: Lazy) { p.degrees(m.ctx)?.into_iter().map(|(var, _)| var).collect::<Vec<_>>() }

    /// The graph of the squared distances that occur.
    /// : polynomial -> graph
    /// > support(x[1,2] * x[2,3] - 1)
    /// graph{1--2, 2--3}
    /// >>> crt.support(crt.x[1, 2] * crt.x[2, 3] - 1)
    /// Graph([(1, 2), (2, 3)])
    fn support(m, p: Lazy) { cayley::support(&p, m.ctx)? }

    /// Replaces variables, all at once. The keys are variables or edges, and the values numbers or polynomials. A value
    /// may be a root if no variable is left.
    /// : polynomial, {variable: polynomial | real} -> polynomial
    /// > print(subs(x[1,2]^2 + x, {1--2: 3, x: 1/2}), subs(x^4 - x^2, {x: sqrt(3)}))
    /// 19/2 6
    /// >>> crt.subs(crt.x[1, 2] ** 2 + crt.x, {(1, 2): 3, crt.x: 0.5})
    /// Fraction(19, 2)
    fn subs(m, p: Lazy, map: Entries<Var, Replacement>) {
        let (mut seen, mut polys, mut roots) = (std::collections::HashSet::new(), Vec::new(), Vec::new());
        for (var, replacement) in map.0 {
            match replacement {
                _ if !seen.insert(var.clone()) => bail!("{var} is given twice, as an edge and as a variable"),
                Replacement::Poly(value) => polys.push((var, value)),
                Replacement::Root(value) => roots.push((var, value)),
            }
        }
        if let Some((var, _)) = polys.iter().find(|(_, value)| !roots.is_empty() && !value.vars().is_empty()) {
            bail!("with a root among the values, every variable needs a number or a root, and {var} has a polynomial");
        }
        let rest = match Streamed::of(&p) {
            Some(streamed) => streamed.substitute(&polys, m.ctx)?,
            None => p.expand(m.ctx)?.substitute(&polys, m.ctx)?,
        };
        if roots.is_empty() { Value::from(rest) } else { super::roots::value_at(&rest, &roots, m)?.into() }
    }

    /// The multiple with integer coefficients whose gcd is 1, and a positive first term.
    /// : polynomial -> polynomial
    /// > normalize(1/2 - x/3)
    /// 2*x - 3
    /// >>> crt.normalize(0.5 - crt.x / 3)
    /// 2*x - 3
    fn normalize(m, p: Poly) {
        if !p.content().is_one() {
            p.ensure_room_for_copy(m.ctx)?;
        }
        p.normalized()
    }

    /// `p res q on v`: the determinant of the Sylvester matrix, with the rows of `p` first.
    /// : polynomial, polynomial, variable -> polynomial
    /// > var y; resultant(x^2 - y, x - 3, x)
    /// -y + 9
    /// >>> crt.resultant(crt.poly("x^2 - y"), crt.x - 3, "x")
    /// -y + 9
    fn resultant(m, p: Poly, q: Poly, v: Var) { m.resultant(p, q, v)? }

    /// A filter for `keep`: it is true of a polynomial whose support has exactly the edges of `g`.
    /// : graph -> function
    /// > x[1,2] * (x[1,2] + x[2,3]) keep supported_on(graph{1--2--3})
    /// x[1,2] + x[2,3]
    /// >>> crt.keep(crt.x[1, 2] * (crt.x[1, 2] + crt.x[2, 3]), crt.supported_on([(1, 2), (2, 3)]))
    /// x[1,2] + x[2,3]
    fn supported_on(_, g: Graph) {
        Function::made("supported_on", vec![g.into()], |m, given, p| {
            let (graph, p): (Graph, Lazy) = (m.convert(&given[0])?, m.convert(&p)?);
            Ok((cayley::support(&p, m.ctx)?.edges() == graph.edges()).into())
        })?
    }

    /// A filter for `keep`: it is true of a polynomial in which a variable, or the variable of an edge, occurs.
    /// : variable -> function
    /// > x[1,2] * (x[1,2] + x[2,3]) keep involves(2--3)
    /// x[1,2] + x[2,3]
    /// >>> crt.keep(crt.x[1, 2] * (crt.x[1, 2] + crt.x[2, 3]), crt.involves((2, 3)))
    /// x[1,2] + x[2,3]
    fn involves(_, v: Var) {
        Function::made("involves", vec![v.into()], |m, given, p| {
            let (var, p) = (m.convert(&given[0])?, m.convert(&p)?);
            Ok((degree_in(m, &p, &var)? > 0).into())
        })?
    }
}

enum Replacement {
    Poly(Poly),
    Root(Real),
}

impl FromValue for Replacement {
    fn from_value(value: Value, m: &mut Machine) -> Result<Self> {
        if let Value::Root(_) = value { m.convert(&value).map(Self::Root) } else { m.convert(&value).map(Self::Poly) }
    }
}

fn degree_in(m: &mut Machine, p: &Lazy, var: &Var) -> Result<u32> {
    Ok(p.degrees(m.ctx)?.into_iter().find(|(other, _)| other == var).map_or(0, |(_, degree)| degree))
}
