//! What the blocks of a polynomial share.

use num_bigint::BigInt;
use num_traits::Signed;

use super::bytes::{Bytes, write_big, write_vars, write_word};
use super::{Result, require};
use crate::poly::{Coefficients, Layout, Poly, Var};

#[derive(PartialEq, Eq)]
pub struct Header {
    pub vars: Vec<Var>,
    pub degrees: Vec<u32>,
    pub layout: Layout,
    pub denominator: BigInt,
    pub terms: usize,
    /// The total degree, if it is positive and all terms share it. The last exponent is then left out of the keys.
    pub homogeneous: Option<u64>,
}

impl Header {
    pub fn new(vars: Vec<Var>, degrees: Vec<u32>, denominator: BigInt, terms: usize, homogeneous: Option<u64>) -> Self {
        Self { vars, layout: Layout::new(&degrees), degrees, denominator, terms, homogeneous }
    }

    pub fn of(poly: &Poly) -> Self {
        let homogeneous = Some(poly.degree()).filter(|&degree| degree > 0 && poly.is_homogeneous());
        Self::new(poly.vars().to_vec(), poly.degrees().to_vec(), poly.denominator().clone(), poly.len(), homogeneous)
    }

    /// The number of low bits that are left out of a key's last word.
    pub fn dropped_bits(&self) -> u32 {
        self.homogeneous.map_or(0, |_| self.layout.width(self.vars.len() - 1))
    }

    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        write_vars(&mut bytes, &self.vars);
        self.degrees.iter().for_each(|&degree| write_word(&mut bytes, degree.into()));
        write_big(&mut bytes, &self.denominator);
        write_word(&mut bytes, self.terms as u64);
        write_word(&mut bytes, self.homogeneous.unwrap_or(0));
        bytes
    }

    pub fn decode(bytes: &[u8]) -> Result<Self> {
        let mut bytes = Bytes(bytes);
        let vars = (0..bytes.word()?).map(|_| bytes.var()).collect::<Result<Vec<_>>>()?;
        require(vars.is_sorted_by(|a, b| a < b), "its variables are out of order")?;
        let degrees = vars.iter().map(|_| bytes.number()).collect::<Result<Vec<u32>>>()?;
        let mut denominator = Coefficients::default();
        bytes.coefficient(&mut denominator)?;
        let (denominator, terms) = (denominator.get(0), bytes.number()?);
        let homogeneous = Some(bytes.word()?).filter(|&degree| degree > 0);
        let is_sound =
            denominator.is_positive() && !degrees.contains(&0) && (homogeneous.is_none() || !vars.is_empty());
        require(is_sound && bytes.0.is_empty(), "its header is malformed")?;
        Ok(Self::new(vars, degrees, denominator, terms, homogeneous))
    }
}
