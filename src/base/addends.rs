//! A sum that is built up a little at a time.
//!
//! Adding each part straight to the total would copy the total each time. Here a part is only added to one of about its
//! own size, so each item is copied about log n times (the logarithmic method of Bentley and Saxe, 1980).

/// The parts of a sum. Each is over twice the size of the next, so the first outweighs all the others together.
#[derive(Clone, Debug)]
pub struct Addends<T>(Vec<T>);

impl<T> Default for Addends<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Addends<T> {
    pub fn of(first: T) -> Self {
        Self(vec![first])
    }

    /// The parts, the largest first.
    pub fn parts(&self) -> &[T] {
        &self.0
    }

    /// The sum, if it is a single part.
    pub fn only_mut(&mut self) -> Option<&mut T> {
        if let [only] = &mut self.0[..] { Some(only) } else { None }
    }

    /// Takes in another part. `add` is given the earlier of two parts first.
    pub fn push<E>(
        &mut self,
        mut part: T,
        size: impl Fn(&T) -> usize,
        mut add: impl FnMut(T, T) -> Result<T, E>,
    ) -> Result<(), E> {
        while let Some(earlier) = self.0.pop_if(|earlier| size(earlier) <= 2 * size(&part)) {
            part = add(earlier, part)?;
        }
        self.0.push(part);
        Ok(())
    }

    /// The sum of all the parts, if there are any.
    pub fn total<E>(mut self, mut add: impl FnMut(T, T) -> Result<T, E>) -> Result<Option<T>, E> {
        let Some(last) = self.0.pop() else { return Ok(None) };
        self.0.into_iter().try_rfold(last, |later, earlier| add(earlier, later)).map(Some)
    }
}
