//! Calls that may fail, that run in parallel, or that end the program.

use std::time::Duration;

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

use super::Named;
use crate::lang::Value;
use crate::lang::error::{Error, Result};
use crate::lang::eval::Outcome;
use crate::lang::value::convert::{expected, record};
use crate::lang::value::{Function, List};

builtins! { "core";
    /// Calls a function of no arguments, for at most `seconds`, and gives a map of `ok`, `value` and `error`. After an
    /// error or a time-out the variables are as they were. Ctrl-C and `exit` still stop the whole program.
    /// : function, number -> {string: any}
    /// > print(attempt(() => 1 / 0))
    /// > print(attempt(() => { while true {} }, seconds = 0.01).error)
    /// {"ok": false, "value": nothing, "error": "division by zero"}
    /// timed out after 0.01 s
    /// >>> crt.attempt(lambda: 1 / 0)["ok"]
    /// False
    fn attempt(m, f: Function, seconds: Named<BigRational>) {
        if let Some(seconds) = seconds.0.as_ref().filter(|seconds| !seconds.is_positive()) {
            return Err(expected("a time above 0", &seconds.clone().into()).argument(1));
        } else if f.needs_arguments() {
            return Err(expected("a function of no arguments, such as `() => f(a)`", &f.into()).argument(0));
        }
        let seconds = seconds.0.and_then(|seconds| seconds.to_f64());
        let (value, error) = match m.attempt(&f, seconds.and_then(|s| Duration::try_from_secs_f64(s).ok()))? {
            Outcome::Value(value) => (value, None),
            Outcome::Fault(message) => (Value::Nothing, Some(message)),
            Outcome::TimedOut => (Value::Nothing, seconds.map(|seconds| format!("timed out after {seconds} s"))),
        };
        let ok = error.is_none().into();
        record([("ok", ok), ("value", value), ("error", error.map_or(Value::Nothing, Value::from))], m)?
    }

    /// `map` on all cores. The results, what is printed and the first error come in the order of the items. The
    /// function may not assign to a top-level variable.
    /// : [any], function -> [any]
    /// > par_map(circuits(6), connectivity)
    /// [3, 3, 3, 2]
    /// >>> crt.par_map(crt.circuits(6), crt.connectivity)
    /// [3, 3, 3, 2]
    fn par_map(m, l: List, f: Function) { m.par_map(&l, &f)? }

    /// Ends the program, or leaves the REPL, with a status from 0 to 255; 0 unless it is given. As a statement it needs
    /// no brackets.
    /// : int -> nothing
    /// > print("done"); exit; print("not reached")
    /// done
    /// >>> crt.exit(0)
    fn exit(_, status: Option<Value>) { leave(status)? }

    /// The same as `exit`.
    /// : int -> nothing
    /// > print("done"); quit(); print("not reached")
    /// done
    /// >>> crt.quit()
    fn quit(_, status: Option<Value>) { leave(status)? }
}

fn leave(status: Option<Value>) -> Result<()> {
    let status = status.unwrap_or(Value::Int(0));
    let code = if let Value::Int(code) = status { u8::try_from(code).ok() } else { None };
    Err(code.map_or_else(|| expected("a status from 0 to 255", &status).argument(0), Error::exit))
}
