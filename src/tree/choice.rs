//! Algorithm 1 of Malić and Streinu: which factors of its resultant a node keeps.
//!
//! A node wants a member of the ideal that is supported on its whole graph. The ideal is prime, so a product is a member
//! exactly when one of its factors is. Among the candidates, the one of least degree in the variable eliminated next
//! wins, then the one of least total degree, then the first. The choice is a pure function of the factors' summaries.

use super::FactorSummary;
use crate::base::{EngineError, Result};
use crate::graph::{Edge, Graph};

/// The most steps of the search for a least product, which is a set cover and can take exponential time.
const MAX_SEARCH_STEPS: usize = 5_000_000;

/// The factors to keep, and why.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// Their positions, ascending.
    pub factors: Vec<usize>,
    pub case: Case,
}

/// The case of Algorithm 1 that a node falls under.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// Case 1: one irreducible member has the whole support.
    Unique,
    /// Case 2: several have it.
    Several(Reason),
    /// Case 3: none has it, but a product of distinct factors has.
    Product(Reason),
    /// Outside the paper's cases: the resultant lacks an edge of the graph, so the node keeps the best irreducible
    /// member that still holds the variable eliminated next.
    LostVariable(Reason),
}

impl Case {
    /// Whether the order of the factors decided, which other labels may change.
    pub fn is_tie(self) -> bool {
        matches!(self, Self::Several(why) | Self::Product(why) | Self::LostVariable(why) if why == Reason::FirstOfEquals)
    }
}

/// What sets the choice apart from the next best.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    OnlyCandidate,
    LeastDegreeInNext,
    LeastTotalDegree,
    FirstOfEquals,
}

/// Compared in the order of the fields.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Cost {
    degree_in_next: u64,
    degree: u64,
}

/// The best candidate so far, and the cost of the next best.
#[derive(Default)]
struct Ranking {
    best: Option<(Cost, Vec<usize>)>,
    second: Option<Cost>,
}

impl Ranking {
    fn offer(&mut self, cost: Cost, factors: Vec<usize>) {
        let candidate = (cost, factors);
        let loser = match &self.best {
            Some(best) if *best < candidate => Some(candidate),
            _ => self.best.replace(candidate),
        };
        self.second = self.second.into_iter().chain(loser.map(|(cost, _)| cost)).min();
    }

    fn choice(self, case: impl Fn(Reason) -> Case) -> Option<Choice> {
        let (cost, factors) = self.best?;
        let reason = match self.second {
            None => Reason::OnlyCandidate,
            Some(second) if second.degree_in_next > cost.degree_in_next => Reason::LeastDegreeInNext,
            Some(second) if second.degree > cost.degree => Reason::LeastTotalDegree,
            Some(_) => Reason::FirstOfEquals,
        };
        Some(Choice { factors, case: case(reason) })
    }
}

/// The choice at a node on `graph` whose parent eliminates `next`. There is none if no usable factor is in the ideal.
pub fn choose(factors: &[FactorSummary], graph: &Graph, next: Option<Edge>) -> Result<Option<Choice>> {
    let degree_in_next = |factor: &FactorSummary| next.map_or(0, |edge| factor.degree_in(edge).into());
    let costs: Vec<_> = factors.iter().map(|f| Cost { degree_in_next: degree_in_next(f), degree: f.degree }).collect();
    let members: Vec<_> = (0..factors.len()).filter(|&i| factors[i].in_ideal).collect();
    let rank_members = |usable: &dyn Fn(usize) -> bool| {
        let mut ranking = Ranking::default();
        members.iter().filter(|&&i| usable(i)).for_each(|&i| ranking.offer(costs[i], vec![i]));
        ranking
    };

    let whole = rank_members(&|i| factors[i].support().edges() == graph.edges());
    if whole.best.is_some() {
        return Ok(whole.choice(|why| if why == Reason::OnlyCandidate { Case::Unique } else { Case::Several(why) }));
    }
    let holders = |&edge: &Edge| (0..factors.len()).filter(|&i| factors[i].degree_in(edge) > 0).collect();
    let mut needs: Vec<Vec<usize>> = graph.edges().iter().map(holders).collect();
    if needs.iter().any(Vec::is_empty) {
        return Ok(rank_members(&|i| next.is_none() || costs[i].degree_in_next > 0).choice(Case::LostVariable));
    }
    needs.push(members);
    needs.sort_by_key(Vec::len);
    Ok(rank_products(&needs, &costs)?.choice(Case::Product))
}

/// Ranks the sets of factors that take one from each of `needs`, by branch and bound. A branch takes one factor for the
/// first unmet need and bars those before it, so that no set is met twice.
fn rank_products(needs: &[Vec<usize>], costs: &[Cost]) -> Result<Ranking> {
    #[derive(Clone, Copy, PartialEq)]
    enum State {
        Open,
        Taken,
        Barred,
    }
    let (mut ranking, mut steps) = (Ranking::default(), 0);
    let mut stack = vec![(Cost::default(), vec![State::Open; costs.len()], 0)];
    while let Some((cost, mut states, met)) = stack.pop() {
        // A tie with the best is still followed, since the first of equals wins.
        let best = ranking.best.as_ref().map(|(best, _)| *best);
        if ranking.second.is_some_and(|second| cost >= second) && best.is_some_and(|best| cost > best) {
            continue;
        }
        let Some(unmet) = (met..needs.len()).find(|&n| needs[n].iter().all(|&i| states[i] != State::Taken)) else {
            ranking.offer(cost, (0..costs.len()).filter(|&i| states[i] == State::Taken).collect());
            continue;
        };
        steps += needs.len() - met + needs[unmet].len() * costs.len().div_ceil(16);
        if steps > MAX_SEARCH_STEPS {
            let what = format!("the search for the least product among {} factors", costs.len());
            return Err(EngineError::limit(what, format!("{MAX_SEARCH_STEPS} steps; choose with `keep` instead")));
        }
        let first_branch = stack.len();
        for &i in &needs[unmet] {
            if states[i] == State::Open {
                states[i] = State::Taken;
                let degree_in_next = cost.degree_in_next + costs[i].degree_in_next;
                stack.push((Cost { degree_in_next, degree: cost.degree + costs[i].degree }, states.clone(), unmet + 1));
                states[i] = State::Barred;
            }
        }
        stack[first_branch..].reverse();
    }
    Ok(ranking)
}

#[cfg(test)]
mod tests {
    use super::Reason::*;
    use super::*;
    use crate::cayley::variable;

    fn edge(index: usize) -> Edge {
        Edge::new(1, index as u32 + 2).unwrap()
    }

    /// A factor with the given degree in each of the first edges.
    fn factor(in_ideal: bool, degree: u64, degrees: &[u32]) -> FactorSummary {
        let present = degrees.iter().enumerate().filter(|&(_, &d)| d > 0);
        let degrees = present.map(|(i, &d)| (variable(edge(i)), d)).collect();
        FactorSummary { degree, degrees, multiplicity: 1, in_ideal }
    }

    fn chosen(factors: &[FactorSummary], next: Option<usize>) -> Option<(Vec<usize>, Case)> {
        let choice = choose(factors, &Graph::from_edges((0..3).map(edge)), next.map(edge)).unwrap();
        choice.map(|choice| (choice.factors, choice.case))
    }

    #[test]
    fn case_1_needs_both_membership_and_support() {
        let factors = [factor(true, 2, &[1, 1, 0]), factor(false, 3, &[1, 1, 1]), factor(true, 9, &[4, 4, 4])];
        assert_eq!(chosen(&factors, Some(0)), Some((vec![2], Case::Unique)));
    }

    #[test]
    fn case_2_breaks_ties_in_order() {
        let factors = [factor(true, 5, &[3, 2, 1]), factor(true, 4, &[3, 2, 2]), factor(true, 4, &[4, 2, 2])];
        assert_eq!(chosen(&factors, Some(2)), Some((vec![0], Case::Several(LeastDegreeInNext))));
        assert_eq!(chosen(&factors, Some(0)), Some((vec![1], Case::Several(LeastTotalDegree))));
        assert_eq!(chosen(&factors, Some(1)), Some((vec![1], Case::Several(FirstOfEquals))));
        assert_eq!(chosen(&factors[..2], None), Some((vec![1], Case::Several(LeastTotalDegree))));
    }

    #[test]
    fn case_3_completes_a_member() {
        let factors = [factor(false, 1, &[1, 0, 1]), factor(false, 2, &[0, 0, 2]), factor(true, 3, &[2, 2, 0])];
        assert_eq!(chosen(&factors, Some(0)), Some((vec![1, 2], Case::Product(LeastDegreeInNext))));
        assert_eq!(chosen(&factors, Some(1)), Some((vec![0, 2], Case::Product(LeastTotalDegree))));
        assert_eq!(chosen(&factors[1..], None), Some((vec![0, 1], Case::Product(OnlyCandidate))));
        assert_eq!(chosen(&[factor(false, 3, &[1, 1, 1])], None), None);
    }

    #[test]
    fn a_lost_variable_leaves_a_member_that_can_go_on() {
        let factors = [factor(true, 2, &[2, 0, 0]), factor(true, 3, &[2, 2, 0])];
        assert_eq!(chosen(&factors, Some(1)), Some((vec![1], Case::LostVariable(OnlyCandidate))));
        assert_eq!(chosen(&factors, None), Some((vec![0], Case::LostVariable(LeastTotalDegree))));
        assert_eq!(chosen(&factors, Some(2)), None);
    }

    #[test]
    fn the_least_product_is_the_least_of_all_subsets() {
        let (mut rng, graph) = (fastrand::Rng::with_seed(5), Graph::from_edges((0..6).map(edge)));
        let mut products = 0;
        for _ in 0..500 {
            let random = |_| factor(rng.u8(..3) == 0, rng.u64(1..5), &[(); 6].map(|()| rng.u32(..5).saturating_sub(2)));
            let factors: Vec<_> = (0..7).map(random).collect();
            let choice = choose(&factors, &graph, Some(edge(0))).unwrap();
            let Some(Choice { factors: found, case: Case::Product(_) }) = choice else { continue };
            let subsets = (0..128).map(|bits| (0..7).filter(|i| bits >> i & 1 == 1).collect::<Vec<usize>>());
            let sum = |set: &[usize], e| set.iter().map(|&i| factors[i].degree_in(edge(e))).sum::<u32>();
            let valid = subsets.filter(|s| s.iter().any(|&i| factors[i].in_ideal) && (0..6).all(|e| sum(s, e) > 0));
            let least = valid.min_by_key(|s| (sum(s, 0), s.iter().map(|&i| factors[i].degree).sum::<u64>(), s.clone()));
            assert_eq!(Some(found), least);
            products += 1;
        }
        assert!(products > 200);
    }
}
