//! The functions of lists and maps that need speed or optional arguments. The others are in stdlib/core.crt.

use std::cmp::Ordering;

use super::Rest;
use crate::base::subsets::binomial;
use crate::lang::error::{Result, bail};
use crate::lang::eval::{Machine, Sum};
use crate::lang::syntax::ast::Operator;
use crate::lang::value::{Function, List, Map, show};
use crate::lang::{Text, Value};

builtins! { "core";
    /// The sum of a list of numbers, polynomials, graphs or lists; 0 if it is empty.
    /// : [any] -> any
    /// > sum([x^k for k in 0..3])
    /// x^2 + x + 1
    /// >>> crt.sum([crt.x**k for k in range(3)])
    /// x**2 + x + 1
    fn sum(m, l: List) {
        let mut sum = Sum::new(l.first().cloned().unwrap_or(Value::Int(0)));
        l.iter().skip(1).try_for_each(|term| sum.push(Operator::Add, term.clone(), m))?;
        sum.total(m)?
    }

    /// The least item of a list, or the least of several arguments.
    /// : any, any -> any
    /// > print(min([3, 1/2, 2]), min(4, 7))
    /// 1/2 4
    /// >>> crt.min([3, crt.sqrt(5), 2])
    /// 2
    fn min(m, l: Value, more: Rest) { extreme(m, l, more, Ordering::Less)? }

    /// The greatest item of a list, or the greatest of several arguments.
    /// : any, any -> any
    /// > print(max([3, 1/2, 2]), max(4, 7))
    /// 3 7
    /// >>> crt.max(4, 7)
    /// 7
    fn max(m, l: Value, more: Rest) { extreme(m, l, more, Ordering::Greater)? }

    /// The items in ascending order. Numbers, strings, edges and lists of them have an order.
    /// : [any] -> [any]
    /// > sort([2--3, 1--4, 1--2])
    /// [1--2, 1--4, 2--3]
    /// >>> crt.sort(["b", 10, "a", 2])
    /// [2, 10, 'a', 'b']
    fn sort(m, l: List) { sorted(m, &l, &l)? }

    /// The items in ascending order of `f(item)`. Ties keep their order.
    /// : [any], function -> [any]
    /// > sort_by(["ccc", "a", "bb"], len)
    /// ["a", "bb", "ccc"]
    /// >>> crt.sort_by(["ccc", "a", "bb"], len)
    /// ['a', 'bb', 'ccc']
    fn sort_by(m, l: List, f: Function) {
        let keys = m.list_of(l.iter(), |item, m| m.call(&f, [item.clone()]))?;
        sorted(m, &l, &keys)?
    }

    /// Whether `f` is true of every item; without `f`, whether every item is true.
    /// : [any], function -> bool
    /// > all([2, 4], n => n % 2 == 0)
    /// true
    /// >>> crt.all([2, 4], lambda n: n % 2 == 0)
    /// True
    fn all(m, l: List, f: Option<Function>) { !finds(m, &l, f, false)? }

    /// Whether `f` is true of some item; without `f`, whether some item is true.
    /// : [any], function -> bool
    /// > any([n > 2 for n in [1, 2]])
    /// false
    /// >>> crt.any([False, False])
    /// False
    fn any(m, l: List, f: Option<Function>) { finds(m, &l, f, true)? }

    /// The keys of a map, in its order.
    /// : {any: any} -> [any]
    /// > keys({1--2: 25, 2--3: 9})
    /// [1--2, 2--3]
    /// >>> crt.keys({(1, 2): 25, (2, 3): 9})
    /// [(1, 2), (2, 3)]
    fn keys(m, map: Map) { m.convert::<List>(&map.into())? }

    /// The values of a map, in its order.
    /// : {any: any} -> [any]
    /// > values({1--2: 25, 2--3: 9})
    /// [25, 9]
    /// >>> crt.values({(1, 2): 25, (2, 3): 9})
    /// [25, 9]
    fn values(m, map: Map) { m.list_of(map.values(), |value, _| Ok(value.clone()))? }

    /// Every way to choose `k` items of a list, in lexicographic order of their positions.
    /// : [any], int -> [[any]]
    /// > subsets([1, 2, 3], 2)
    /// [[1, 2], [1, 3], [2, 3]]
    /// >>> crt.subsets([1, 2, 3], 2)
    /// [[1, 2], [1, 3], [2, 3]]
    fn subsets(m, l: List, k: usize) { subsets(m, &l, k)? }

    /// What `print` shows of each item, joined by a separator.
    /// : [any], string -> string
    /// > join([1, x, "end"], " & ")
    /// 1 & x & end
    /// >>> crt.join([1, crt.x, "end"], " & ")
    /// '1 & x & end'
    fn join(m, l: List, separator: Text) {
        Value::from(l.clone()).expand(m.ctx)?;
        show::to_string(Joined(&l, &separator), m.ctx)?
    }
}

struct Joined<'a>(&'a [Value], &'a str);

impl std::fmt::Display for Joined<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut items = self.0.iter().enumerate();
        items.try_for_each(|(index, item)| write!(f, "{}{}", if index == 0 { "" } else { self.1 }, show::Plain(item)))
    }
}

fn extreme(m: &mut Machine, first: Value, Rest(more): Rest, wanted: Ordering) -> Result<Value> {
    let list: Option<List> = more.is_empty().then(|| m.convert(&first)).transpose()?;
    let Some((mut best, others)) = list.as_ref().map_or(Some((&first, &more[..])), |list| list.split_first()) else {
        bail!("an empty list has no {} item", if wanted.is_lt() { "least" } else { "greatest" })
    };
    for item in others {
        m.ctx.check()?;
        if item.compare(best, m.ctx)? == wanted {
            best = item;
        }
    }
    Ok(best.clone())
}

fn finds(m: &mut Machine, items: &[Value], test: Option<Function>, wanted: bool) -> Result<bool> {
    for item in items {
        let truth = match &test {
            Some(test) => m.test(test, item.clone())?,
            None => m.convert(item)?,
        };
        if truth == wanted {
            return Ok(true);
        }
    }
    Ok(false)
}

/// A stable merge sort by `keys`. The standard sort has no way to stop when a comparison fails.
fn sorted(m: &mut Machine, items: &[Value], keys: &[Value]) -> Result<List> {
    List::ensure_room(items.len() as f64, m.ctx)?;
    let mut order: Vec<usize> = (0..items.len()).collect();
    let mut width = 1;
    while width < order.len() {
        let mut merged = Vec::with_capacity(order.len());
        for run in order.chunks(2 * width) {
            let (mut left, mut right) = run.split_at(width.min(run.len()));
            while let (Some(&a), Some(&b)) = (left.first(), right.first()) {
                m.ctx.check()?;
                let side = if keys[a].compare(&keys[b], m.ctx)?.is_gt() { &mut right } else { &mut left };
                merged.extend(side.split_off_first());
            }
            merged.extend(left.iter().chain(right));
        }
        (order, width) = (merged, 2 * width);
    }
    m.list_of(order, |index, _| Ok(items[index].clone()))
}

fn subsets(m: &mut Machine, items: &[Value], k: usize) -> Result<List> {
    let (count, mut all) = (binomial(items.len(), k), List::default());
    List::ensure_length(count)?;
    m.ctx
        .ensure_memory(count * (k as f64 + 3.0) * size_of::<Value>() as f64, || format!("a list of {count} subsets"))?;
    for chosen in crate::base::subsets::subsets(items, k) {
        m.tick()?;
        all.push(List::new(chosen)?.into(), m.ctx)?;
    }
    Ok(all)
}
