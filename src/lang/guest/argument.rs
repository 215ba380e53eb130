//! A value as the host describes it. Making it can take long and can fail, so that is left to the job.

use std::sync::{Arc, OnceLock};

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::graph::Graph;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Machine;
use crate::lang::value::convert::{IntoValue, edge_between, map_of, vertex};
use crate::lang::value::number;
use crate::lang::{Value, resolve};
use crate::poly::{self, Poly, Var};

/// The description of a value.
pub enum Argument {
    Value(Value),
    /// A numerator and a positive denominator, with no common factor.
    Number(BigInt, BigInt),
    Edge(Value, Value),
    List(Vec<Argument>),
    Map(Vec<(Argument, Argument)>),
    /// There are two `ends` for each edge, which the vertices need not include.
    Graph {
        vertices: Vec<Value>,
        ends: Vec<Value>,
    },
    /// The sum of terms, each with an exponent for each of the variables.
    Polynomial {
        variables: Vec<Argument>,
        terms: Vec<(Vec<u32>, BigInt)>,
    },
    Symbol(String),
    Formula(Arc<Formula>),
    /// The value of a function at some arguments.
    Applied(Box<Argument>, Vec<Argument>),
}

/// An expression in the language that uses predefined names only. It is parsed once, and its errors point at no source.
pub struct Formula {
    text: String,
    value: OnceLock<Value>,
}

impl Formula {
    pub fn new(text: String) -> Arc<Self> {
        Arc::new(Self { text, value: OnceLock::new() })
    }

    fn value(&self, m: &mut Machine) -> Result<Value> {
        if let Some(known) = self.value.get() {
            return Ok(known.clone());
        }
        let value = m.run(&resolve::library_entry(&self.text, "", m.ctx)?)?;
        Ok(self.value.get_or_init(|| value).clone())
    }
}

impl Argument {
    pub(super) fn value(self, m: &mut Machine) -> Result<Value> {
        m.tick()?;
        Ok(match self {
            Self::Value(value) => value,
            Self::Number(numerator, denominator) => {
                number::ensure_bits(numerator.bits().max(denominator.bits()) as f64)?;
                BigRational::new_raw(numerator, denominator).into()
            }
            Self::Edge(a, b) => edge_between(&a, &b)?.into(),
            Self::List(items) => {
                items.into_iter().map(|item| item.value(m)).collect::<Result<Vec<_>>>()?.into_value()?
            }
            Self::Map(entries) => {
                let entries = entries.into_iter().map(|(key, value)| Ok((key.value(m)?, value.value(m)?)));
                map_of(entries.collect::<Result<Vec<_>>>()?, m)?
            }
            Self::Graph { vertices, ends } => {
                let vertices = vertices.iter().map(vertex).collect::<Result<Vec<_>>>()?;
                let edges = ends.chunks_exact(2).map(|ends| edge_between(&ends[0], &ends[1]));
                let edges = edges.collect::<Result<Vec<_>>>()?;
                Graph::new(vertices, edges).into()
            }
            Self::Polynomial { variables, terms } => {
                let variables = variables.into_iter().map(|it| it.value(m).and_then(|it| m.convert(&it)));
                polynomial(&variables.collect::<Result<Vec<_>>>()?, terms)?.into()
            }
            Self::Symbol(name) if Var::is_name(&name) => Var::symbol(&name).into(),
            Self::Symbol(name) => {
                let error = Error::new("a symbol's name has only letters, digits and `_`, and no digit first, unlike ");
                return Err(error.ending_in(&name.into()));
            }
            Self::Formula(formula) => formula.value(m)?,
            Self::Applied(function, arguments) => {
                let function = function.value(m).and_then(|function| m.convert(&function))?;
                let arguments = arguments.into_iter().map(|it| it.value(m)).collect::<Result<Vec<_>>>()?;
                m.call(&function, arguments)?
            }
        })
    }
}

fn polynomial(variables: &[Var], terms: Vec<(Vec<u32>, BigInt)>) -> Result<Poly> {
    if poly::var::union(variables).len() < variables.len() {
        return Err(Error::new("the variables of a polynomial must differ"));
    }
    for (exponents, coefficient) in &terms {
        if exponents.len() != variables.len() {
            let (found, wanted) = (exponents.len(), variables.len());
            return Err(Error::new(format!(
                "a term needs an exponent for each of {wanted} variables, but has {found}"
            )));
        }
        number::ensure_bits(coefficient.bits() as f64)?;
    }
    Ok(Poly::from_terms(variables, terms))
}
