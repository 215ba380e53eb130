//! Placements from a table with a row for each point.

use indexmap::IndexMap;
use num_rational::BigRational;

use super::columns::Listing;
use super::converter::Converter;
use super::file::Part;
use super::header::{Role, Words, words, words_before_unit};
use super::literal::Item;
use super::naming::{Label, Labels, Naming};
use super::number::{is_gap, whole};
use super::options::GROUP;
use super::table::Table;
use super::unit;
use super::{
    File, Layout, Names, Options, ReadError, Reading, Result, fault, json, misfit, network, note_lines, pace, xyz,
};
use crate::base::Context;
use crate::graph::Vertex;

/// Each vertex with its coordinates, in the order of the file.
pub type Placement = Vec<(Vertex, Vec<BigRational>)>;

/// The names of the three axes. A surveyor's east is x, and north is y.
const AXES: [Words; 3] = [Words("x e east easting"), Words("y n north northing"), Words("z h height elevation")];
const FILLER: Words = Words("coord coordinate pos position");
const LABEL: Words = Words("id name label no nr number index");

#[derive(PartialEq)]
pub struct Points {
    pub placements: Vec<Placement>,
    /// Whether the file is a list of placements, though perhaps of one.
    pub is_list: bool,
    /// Those of a molecule's atoms.
    pub elements: Option<Names>,
}

pub fn points(file: &File, options: &Options, ctx: &Context) -> Result<Reading<Points>> {
    file.read(options, &|part| match part {
        Part::Text(text) if file.molecule().is_some() => {
            let molecule = xyz::molecule(text, ctx)?;
            let mut reading = of_table(&molecule.table, &Options::default(), ctx)?;
            reading.notes.push("the atoms are numbered from 1, and `read_names` gives their elements".into());
            let longer = molecule
                .longer_line
                .map(|line| format!("all but the elements and the coordinates is passed over, from line {line}"));
            reading.notes.extend(longer);
            reading.value.elements = Some(molecule.elements);
            Ok(reading.laid_out("a molecule", None))
        }
        Part::Sheet(table) => of_table(table, options, ctx),
        Part::Text(text) => match json::document(text, ctx)? {
            Some(values) => Ok(of_table(&table(&values, ctx)?, options, ctx)?.laid_out("a map of points", None)),
            None => of_table(&Table::parse(text, ctx)?, options, ctx),
        },
    })
}

/// The rows of a list of points, of a map from vertices to points, or of a list of such maps.
fn table(values: &[Item], ctx: &Context) -> Result<Table> {
    let is_map = |item: &Item| item.items().and_then(<[Item]>::first).is_some_and(|first| first.entry().is_some());
    let (items, is_list) = match values {
        [one] if is_map(one) => {
            (std::slice::from_ref(one.field(&[GROUP]).filter(|field| is_map(field)).unwrap_or(one)), false)
        }
        [one] if one.scalars().is_none() => (one.items().unwrap_or_default(), true),
        _ => (values, true),
    };
    if let Some(table) = network::rows(items, ctx)? {
        return Ok(table);
    }
    let mut table = None;
    for (count, map) in (1..).zip(items) {
        for item in map.items().unwrap_or(std::slice::from_ref(map)) {
            let point = item.entry().and_then(|[key, value]| key.label().zip(value.scalars()));
            let (label, point) =
                point.ok_or_else(|| misfit(item.line, "expected a vertex with its point, as in `1: [0, 0]`"))?;
            let skipped = usize::from(!is_list);
            if table.is_none() {
                table = Some(Table::with_header(
                    item.line,
                    &[GROUP, "vertex", "x", "y", "z"][skipped..2 + point.len().clamp(2, 3)],
                    ctx,
                )?);
            }
            let count = count.to_string();
            table.iter_mut().try_for_each(|table| {
                table.push_row(
                    item.line,
                    [&*count, &*label].into_iter().chain(point.iter().copied()).skip(skipped),
                    ctx,
                )
            })?;
        }
    }
    table.ok_or(ReadError::NoRows("points"))
}

fn axis(name: &str) -> Option<usize> {
    let words: Vec<String> = words_before_unit(name).into_iter().filter(|word| !FILLER.has(word)).collect();
    AXES.iter().position(|axis| matches!(&words[..], [word] if axis.has(word)))
}

fn of_table(table: &Table, options: &Options, ctx: &Context) -> Result<Reading<Points>> {
    table.ensure_quotes_closed()?;
    let meant = table.as_meant(false, ctx)?;
    let (table, mut notes) = (meant.as_ref().unwrap_or(table), Vec::new());
    let listing = Listing::new(table, &|row| row.cells().filter_map(axis).count() > 1, options, &mut notes);
    listing.ensure_first_row_is_data(table, options)?;
    if !listing.data.iter().any(|row| row.numbers() > 0) {
        return Err(ReadError::NoRows("points"));
    }
    let Columns { label, axes } = Columns::of(&listing, options, &mut notes)?;
    let group = listing.columns().find(|&column| listing.name(column).eq_ignore_ascii_case(GROUP));
    listing.ensure_rows_fit(label.map(|label| label + 1).filter(|&next| next == axes[0]))?;
    listing.note_unused(&[&axes[..], label.as_slice(), group.as_slice()].concat(), &mut notes);

    let labels =
        label.map(|column| listing.data.iter().map(move |row| Ok(Label { line: row.line, text: row.label(column)? })));
    let labels = labels.map(Iterator::collect::<Result<Vec<_>>>).transpose()?;
    let naming =
        labels.as_ref().map(|labels| Naming::new(labels.iter().copied(), Labels::Declared, options, &mut notes, ctx));
    let naming = naming.transpose()?.unwrap_or_default();
    let mut groups: IndexMap<&str, Vec<usize>> = IndexMap::new();
    for (at, row) in listing.data.iter().enumerate() {
        groups.entry(group.map_or("", |column| row.get(column))).or_default().push(at);
    }

    let cells = listing.data.iter().flat_map(|row| axes.iter().map(|&axis| row.get(axis)));
    let unit_column = listing.columns().find(|&column| listing.role(column) == Role::Unit);
    let units: Vec<_> = axes
        .iter()
        .map(|&axis| listing.unit(axis).or_else(|| axes.iter().find_map(|&other| listing.unit(other))))
        .collect();
    let (mut converter, mut placements, mut blank) =
        (Converter::of_coordinates(table.notation(cells)), Vec::new(), Vec::new());
    for members in groups.values() {
        let vertices = match &labels {
            Some(labels) => naming.distinct(&Vec::from_iter(members.iter().map(|&at| labels[at])))?,
            None => Vertex::up_to(members.len()).collect(),
        };
        let mut placement = Vec::new();
        for (vertex, &at) in vertices.into_iter().zip(members) {
            pace(at, ctx)?;
            let row = listing.data[at];
            if axes.iter().all(|&axis| is_gap(row.get(axis))) {
                blank.push(row.line);
                continue;
            }
            let beside = unit_column.map_or("", |column| row.get(column));
            let coordinate = |(&axis, &common)| {
                let cell = row.cell(axis, "a coordinate")?;
                converter.read(row.line, cell, if unit::split(cell).1.is_empty() { beside } else { "" }, common)
            };
            placement.push((vertex, axes.iter().zip(&units).map(coordinate).collect::<Result<_>>()?));
        }
        placements.push(placement);
    }
    let unit = converter.scale();
    converter.conclude(&mut notes);
    note_lines(&blank, "no coordinates are given", &mut notes);
    let roles = Vec::from_iter(axes.iter().copied().zip(["x", "y", "z"]));
    let format = if label.is_some() { Layout::LabelledCoordinates } else { Layout::Coordinates };
    let mut account = listing.account(table, "a row for each point", format, &roles);
    for (column, role) in [(label, "the vertex"), (group, "the placement"), (unit_column, "the unit")] {
        column.and_then(|at| account.roles.get_mut(at)).into_iter().for_each(|named| named.1 = role);
    }
    let points = Points { placements, is_list: group.is_some(), elements: None };
    Ok(Reading { unit, account, ..Reading::new(points, naming, notes) })
}

struct Columns {
    label: Option<usize>,
    axes: Vec<usize>,
}

impl Columns {
    fn of(listing: &Listing, options: &Options, notes: &mut Vec<String>) -> Result<Self> {
        let refusal = |problem: &str| {
            let advice =
                "call the columns `vertex`, `x` and `y`, or list those of the coordinates, as in `column = [2, 3]`";
            misfit(listing.line(), format!("{problem} among {}; {advice}", listing.describe(listing.columns())))
        };
        let on_axis =
            |wanted| listing.columns().filter(|&column| axis(listing.name(column)) == Some(wanted)).collect::<Vec<_>>();
        let axes = match [0, 1, 2].map(on_axis) {
            _ if (2..=3).contains(&options.columns.len()) => {
                options.columns.iter().map(|it| listing.chosen(it)).collect::<Result<_>>()?
            }
            _ if !options.columns.is_empty() => {
                return Err(refusal("a point has two or three coordinates, which are not found"));
            }
            [x, y, z] if x.len() == 1 && y.len() == 1 && z.len() <= 1 => [x, y, z].concat(),
            _ if listing.header.is_some() && options.layout.is_none() => {
                return Err(refusal("no one x and y are found"));
            }
            _ => return Self::by_position(listing, options, notes)?.ok_or_else(|| refusal("no coordinates are found")),
        };
        let others: Vec<usize> = listing
            .columns()
            .filter(|at| !axes.contains(at) && !listing.name(*at).eq_ignore_ascii_case(GROUP))
            .collect();
        let is_named = |&column: &usize| {
            listing.role(column) == Role::End || matches!(&words(listing.name(column))[..], [word] if LABEL.has(word))
        };
        let is_possible = |&column: &usize| {
            listing.role(column) == Role::Unknown
                && listing.sample(column).next().is_some()
                && listing.sample(column).all(|cell| whole(cell).is_some() || !unit::is_measure(cell))
        };
        let named: Vec<usize> = others.iter().copied().filter(is_named).collect();
        let mut labels = if named.is_empty() { others.iter().copied().filter(is_possible).collect() } else { named };
        // Beside a column of names, one that counts the rows adds nothing.
        if labels.len() > 1 {
            labels.retain(|&column| !listing.counts_rows(column));
        }
        match labels[..] {
            _ if options.layout == Some(Layout::Coordinates) => Ok(Self { label: None, axes }),
            [] | [_] => Ok(Self { label: labels.first().copied(), axes }),
            [first, ..] if options.layout.is_some() => Ok(Self { label: Some(first), axes }),
            _ => {
                let problem = format!("the points may be named in any of {}", listing.describe(labels));
                Err(fault(listing.line(), format!("{problem}; {} takes the first", Layout::LabelledCoordinates)))
            }
        }
    }

    fn by_position(listing: &Listing, options: &Options, notes: &mut Vec<String>) -> Result<Option<Self>> {
        let (first, count) = (listing.margin, listing.columns().count());
        // A lone word has no coordinates, and says nothing about the rows that have.
        let labels = || listing.data.iter().filter(|row| row.len() > first + 1).map(|row| row.get(first));
        let mut numbers: Vec<u64> = labels().map(whole).collect::<Option<_>>().unwrap_or_default();
        // Whole coordinates may be 1 to n by chance, but hardly in order, or among decimals.
        let stands_out = numbers.is_sorted() || listing.sample(first + 1).any(|cell| cell.contains(['.', ',']));
        numbers.sort_unstable();
        let are_distinct = !numbers.is_empty() && numbers.is_sorted_by(|a, b| a < b);
        let are_counted = matches!(numbers[..], [low @ ..=1, _, .., high] if high - low == numbers.len() as u64 - 1);
        let has_names = labels().any(|cell| !unit::is_measure(cell) && !is_gap(cell));
        let is_labelled = match (options.layout, count) {
            (Some(layout), _) => layout == Layout::LabelledCoordinates,
            (_, 3) if are_distinct && !(are_counted && stands_out) => {
                let choice = format!("say {} or {}", Layout::LabelledCoordinates, Layout::Coordinates);
                return Err(fault(
                    listing.line(),
                    format!("the first column may hold vertices, or x in space; {choice}"),
                ));
            }
            (_, 3) if are_distinct => {
                notes.push(format!(
                    "the first column is taken for the vertices; if it is x in space, say {}",
                    Layout::Coordinates
                ));
                true
            }
            (_, 3 | 4) => has_names || are_distinct,
            _ => false,
        };
        let axes: Vec<usize> = listing.columns().skip(usize::from(is_labelled)).collect();
        let are_coordinates = (2..=3).contains(&axes.len()) && axes.iter().all(|&axis| listing.has_numbers(axis));
        Ok(are_coordinates.then_some(Self { label: is_labelled.then_some(first), axes }))
    }
}
