//! Choices of some items from a list.

/// About the number of ways to choose `k` of `n` items. It is exact below 2^50.
pub fn binomial(n: usize, k: usize) -> f64 {
    let Some(others) = n.checked_sub(k) else { return 0.0 };
    (0..k.min(others)).fold(1.0, |count, i| count * (n - i) as f64 / (i + 1) as f64).round()
}

/// Every way to choose `k` of `items`, in lexicographic order of their positions.
pub fn subsets<T: Clone>(items: &[T], k: usize) -> impl Iterator<Item = Vec<T>> {
    let first = (k <= items.len()).then(|| Vec::from_iter(0..k));
    let next = move |chosen: &Vec<usize>| {
        let last = (0..k).rfind(|&i| chosen[i] < items.len() - k + i)?;
        Some(chosen[..last].iter().copied().chain(chosen[last] + 1..).take(k).collect())
    };
    std::iter::successors(first, next).map(|chosen| chosen.iter().map(|&at| items[at].clone()).collect())
}
