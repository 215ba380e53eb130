//! The images of a monomial under every element of a group at once.
//!
//! A permutation of the variables only moves the bits of a packed monomial, so its image is the sum of the images of
//! its bytes, and those are looked up.

use super::{Frame, Permutation, Wide};

const BYTE_VALUES: usize = 256;

#[derive(Clone)]
pub struct Images {
    /// By the place of a byte, then by its value, then by element.
    table: Vec<Wide>,
    order: usize,
}

impl Images {
    /// `unit` gives what each variable counts for in the images.
    pub fn new(frame: &Frame, elements: &[Permutation], unit: impl Fn(usize) -> Wide) -> Self {
        let (order, bytes) = (elements.len(), 8 * frame.layout.words());
        let mut table = vec![0; bytes * BYTE_VALUES * order];
        for index in 0..frame.vars.len() {
            for bit in 0..frame.layout.width(index) {
                let from = (frame.unit(index).ilog2() + bit) as usize;
                for value in (0..BYTE_VALUES).filter(|value| value >> (from % 8) & 1 == 1) {
                    let row = &mut table[(from / 8 * BYTE_VALUES + value) * order..];
                    row.iter_mut().zip(elements).for_each(|(image, g)| *image += unit(g.images[index]) << bit);
                }
            }
        }
        Self { table, order }
    }

    /// Sets `out`, which has a place for each element, to the images of `key`.
    #[inline]
    pub fn of(&self, key: Wide, out: &mut [Wide]) {
        let (low, high) = self.table.split_at(8 * BYTE_VALUES * self.order);
        self.of_word(low, key as u64, |at, image| out[at] = image);
        if !high.is_empty() {
            self.of_word(high, (key >> 64) as u64, |at, image| out[at] += image);
        }
    }

    /// The image of `key` under one `element`.
    #[inline]
    pub fn under(&self, element: usize, key: Wide) -> Wide {
        let bytes = key.to_le_bytes().into_iter().take(self.table.len() / BYTE_VALUES / self.order).enumerate();
        bytes.fold(0, |image, (place, byte)| {
            image + self.table[(place * BYTE_VALUES + usize::from(byte)) * self.order + element]
        })
    }

    #[inline(always)]
    fn of_word(&self, table: &[Wide], word: u64, mut take: impl FnMut(usize, Wide)) {
        let mut rows = [table; 8];
        for (byte, row) in rows.iter_mut().enumerate() {
            *row = &table[(byte * BYTE_VALUES + usize::from((word >> (8 * byte)) as u8)) * self.order..][..self.order];
        }
        (0..self.order).for_each(|at| take(at, rows.iter().fold(0, |all, row| all + row[at])));
    }
}
