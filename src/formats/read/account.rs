//! How a file was understood.

use super::Layout;
use super::table::Separator;

#[derive(Debug, Default)]
pub struct Account {
    /// In words.
    pub layout: &'static str,
    pub separator: Option<Separator>,
    /// The name of each column, and what it holds.
    pub roles: Vec<(String, &'static str)>,
    /// The lines of the titles and comments above the data.
    pub titles: Vec<usize>,
    /// The arguments that ask for this reading. Columns count from 0.
    pub format: Option<Layout>,
    pub columns: Vec<usize>,
    pub header: Option<bool>,
    pub sheet: Option<String>,
}

impl Account {
    pub fn of(layout: &'static str, format: Option<Layout>) -> Self {
        Self { layout, format, ..Self::default() }
    }
}
