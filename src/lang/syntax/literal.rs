//! The values of number and string literals.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::base::{Context, quote};
use crate::formats::digits;
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::value::number;

/// The exact value of a decimal such as `1.25e-3`.
pub fn number(text: &str, ctx: &Context) -> Result<Value> {
    if let Ok(small) = text.parse() {
        return Ok(Value::Int(small));
    }
    let text = text.replace('_', "");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = BigRational::from(integer(&format!("{whole}{fraction}"))?);
    let exponent = exponent.parse::<i64>().map_err(|_| number::too_large())?;
    let scale = number::power(&BigInt::from(10).into(), &(BigInt::from(exponent) - fraction.len()))?;
    Ok(number::multiply(&digits, &scale, ctx)?.into())
}

/// The value of a run of decimal digits, within the limit on numbers.
fn integer(text: &str) -> Result<BigInt> {
    number::ensure_bits(text.len() as f64 * std::f64::consts::LOG2_10)?;
    Ok(digits::integer(text.as_bytes(), 10).expect("only digits are matched"))
}

/// The text of a string literal, which comes with its quotes.
pub fn string(quoted: &str) -> Result<String> {
    let inner = &quoted[1..quoted.len() - 1];
    if quoted.starts_with('\'') {
        return Ok(inner.to_owned());
    }
    quote::unescaped(inner).map_err(|letter| {
        Error::new(format!("unknown escape `\\{}`", letter.escape_debug()))
            .help(r#"the escapes are \n \t \r \\ \" and \u{…}; a string in single quotes takes none"#)
    })
}
