//! Blocks that start at the start of a cache line. In a plain vector most loads of a wide register straddle two lines.

use std::ops::{Deref, DerefMut};

use super::{Block, WIDTH};

const LINE_BYTES: usize = 64;

#[derive(Default)]
pub struct Aligned {
    values: Vec<f64>,
    start: usize,
}

impl Aligned {
    /// `len` blocks of zeros.
    pub fn zeros(len: usize) -> Self {
        let spare = LINE_BYTES / size_of::<f64>() - 1;
        let values = vec![0.0; len * WIDTH + spare];
        Self { start: values.as_ptr().align_offset(LINE_BYTES).min(spare), values }
    }

    /// Becomes at least `len` blocks long. What it holds then is left over, or zero.
    pub fn first(&mut self, len: usize) -> &mut [Block] {
        if self.len() < len {
            *self = Self::zeros(len.max(self.len() + self.len() / 4));
        }
        &mut self[..len]
    }
}

impl Deref for Aligned {
    type Target = [Block];

    #[inline]
    fn deref(&self) -> &[Block] {
        self.values[self.start..].as_chunks().0
    }
}

impl DerefMut for Aligned {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Block] {
        self.values[self.start..].as_chunks_mut().0
    }
}
