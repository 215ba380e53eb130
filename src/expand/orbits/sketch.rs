//! Sixteen bits of a monomial's image under every element of a group, which mostly tell enough.

use super::{Frame, Permutation, Wide};

/// The sketches under this many elements are added at once.
const ROW: usize = 16;

const BYTE_VALUES: usize = 256;

/// A function of a monomial and an element that is a sum over the monomial's bits.
#[derive(Clone)]
pub struct Sketch {
    /// By the elements' row, then by the place of a byte, then by its value.
    table: Vec<[[u16; ROW]; BYTE_VALUES]>,
    bytes: usize,
}

impl Sketch {
    /// `of_bit` takes the place of a bit, and the place that an element moves it to. The identity is not among the
    /// `elements`; the last of them fills up its row.
    fn new(frame: &Frame, elements: &[Permutation], of_bit: impl Fn(u32, u32) -> u16) -> Self {
        let bytes = 8 * frame.layout.words();
        let mut table = vec![[[0u16; ROW]; BYTE_VALUES]; elements.len().div_ceil(ROW) * bytes];
        for (row, table) in elements.chunks(ROW).zip(table.chunks_mut(bytes)) {
            for (index, bit) in
                (0..frame.vars.len()).flat_map(|index| (0..frame.layout.width(index)).map(move |bit| (index, bit)))
            {
                let place = |index| frame.unit(index).ilog2() + bit;
                let from = place(index);
                let parts: [u16; ROW] =
                    std::array::from_fn(|at| of_bit(from, place(row[at.min(row.len() - 1)].images[index])));
                for value in (0..BYTE_VALUES).filter(|value| value >> (from % 8) & 1 == 1) {
                    let sums = &mut table[from as usize / 8][value];
                    sums.iter_mut().zip(parts).for_each(|(sum, part)| *sum = sum.wrapping_add(part));
                }
            }
        }
        Self { table, bytes }
    }

    /// A hash of the image less one of the monomial, which is 0 if the element fixes it.
    pub fn of_change(frame: &Frame, elements: &[Permutation]) -> Self {
        let mut rng = fastrand::Rng::with_seed(0);
        let hashes: [u16; Wide::BITS as usize] = std::array::from_fn(|_| rng.u16(..));
        Self::new(frame, elements, |from, to| hashes[to as usize].wrapping_sub(hashes[from as usize]))
    }

    /// The image without its lowest `shift` bits, which leaves at most 15.
    pub fn of_top(frame: &Frame, elements: &[Permutation], shift: u32) -> Self {
        Self::new(frame, elements, |_, to| to.checked_sub(shift).map_or(0, |place| 1 << place))
    }

    /// Whether the sketch of `key` under some element passes `test`.
    #[inline]
    pub fn any(&self, key: Wide, test: impl Fn(u16) -> bool) -> bool {
        let mut found = false;
        for tables in self.table.chunks_exact(self.bytes) {
            let mut sums = [0u16; ROW];
            for (tables, mut word) in tables.as_chunks::<8>().0.iter().zip([key as u64, (key >> 64) as u64]) {
                for table in tables {
                    let row = &table[word as usize % BYTE_VALUES];
                    for at in 0..ROW {
                        sums[at] = sums[at].wrapping_add(row[at]);
                    }
                    word >>= 8;
                }
            }
            found |= sums.iter().fold(false, |found, &sum| found | test(sum));
        }
        found
    }
}
