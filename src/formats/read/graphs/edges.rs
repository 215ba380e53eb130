//! Lists of edges without a header, and adjacency lists without colons, which look much like them.

use rustc_hash::FxHashSet;

use super::lines::{Above, Line, counts, fields};
use super::{Graphs, adjacency, codes, labelled};
use crate::base::Context;
use crate::formats::read::header::is_heading;
use crate::formats::read::naming::{self, Label};
use crate::formats::read::network::{Link, Network};
use crate::formats::read::number::{is_number, whole};
use crate::formats::read::table::MAX_TITLES;
use crate::formats::read::{
    Layout, Options, ReadError, Result, fault, has_letter, is_wordy, misfit, note_lines, pace, quoted, trim,
    without_remark,
};

pub fn graphs(lines: &[Line], options: &Options, ctx: &Context) -> Result<Graphs> {
    let mut notes = Vec::new();
    let body = after_titles(lines, options, &mut notes)?;
    let is_asked = options.layout == Some(Layout::AdjacencyLists);
    if let Some(network) = (is_asked || options.layout.is_none()).then(|| neighbours(body, is_asked)).flatten() {
        notes.extend((!is_asked).then(|| "each line is taken for a vertex and its neighbours".into()));
        notes.extend(adjacency::one_way(&network));
        return Ok(labelled(&[network], options, notes, ctx)?.laid_out("adjacency lists", Some(Layout::AdjacencyLists)));
    }
    // A third number is a weight if it can be no vertex.
    let third = |line: &Line<'_>| {
        fields(line.text).count() == 3
            && fields(line.text).nth(2).is_some_and(|it| is_number(it) && whole(it).is_none())
    };
    let has_weights =
        body.iter().any(third) && !body.iter().any(|line| pair(line.text).is_some()) || options.layout.is_some();
    let (mut blocks, mut weighted) = (Vec::<Block>::new(), None);
    let mut after_heading = false;
    for (count, line) in body.iter().enumerate() {
        pace(count, ctx)?;
        if is_heading_line(line, body, options) {
            after_heading = true;
            continue;
        }
        let links = match (several(line), pair(line.text)) {
            (Some(links), _) => links,
            (_, Some(ends)) => vec![Link::new(line.number, ends)],
            _ => match fields(line.text).take(4).collect::<Vec<_>>()[..] {
                [a, b, weight] if has_weights && is_number(weight) => {
                    weighted = weighted.or(Some(line.number));
                    vec![Link::new(line.number, [a, b])]
                }
                [only] if count == 0 && only.parse().is_ok_and(|order: usize| order == order_of(&body[1..])) => {
                    continue;
                }
                _ => return Err(no_edge(line, blocks.is_empty())),
            },
        };
        let above = if std::mem::take(&mut after_heading) { Above::Heading } else { line.above };
        match blocks.last_mut() {
            Some(block)
                if above == Above::Nothing
                    && (links.len() == 1 || options.layout != Some(Layout::EdgeLists))
                    && !(links.len() > 1 && block.is_one_line) =>
            {
                block.links.extend(links);
                block.is_one_line = false;
            }
            _ => blocks.push(Block {
                above: above.max(if links.len() > 1 { Above::Blank } else { Above::Nothing }),
                is_one_line: links.len() > 1,
                links,
            }),
        }
    }
    notes.extend(
        weighted.map(|line| format!("the third number of a line is taken for a weight, and not read (line {line})")),
    );
    let mut networks = parted(blocks, options, &mut notes)?;
    for network in &mut networks {
        settle_counts(network, options, &mut notes)?;
    }
    if let ([network], None) = (&networks[..], options.layout) {
        ensure_no_codes(network)?;
    }
    labelled(&networks, options, notes, ctx)
}

/// The edges between two breaks.
struct Block<'a> {
    above: Above,
    is_one_line: bool,
    links: Vec<Link<'a>>,
}

fn pair(text: &str) -> Option<[&str; 2]> {
    naming::ends(without_remark(text).trim_matches([',', ';', '\t']))
}

/// The edges of a line such as `1-2 2-3` or `1--2--3`.
fn several<'a>(line: &Line<'a>) -> Option<Vec<Link<'a>>> {
    let joint = ["--", "-", "–"].into_iter().find(|joint| line.text.contains(joint))?;
    let (mut links, text) = (Vec::new(), without_remark(line.text));
    let has_marks = text.contains([',', ';']) || text.contains(&format!(" {joint}"));
    for chain in
        text.split(|c: char| ",;\t".contains(c) || c == ' ' && !has_marks).map(trim).filter(|chain| !chain.is_empty())
    {
        let ends: Vec<&str> = chain.split(joint).map(trim).collect();
        // With a single dash, a chain may be a date, and names may hold dashes themselves.
        if ends.len() < 2
            || ends.contains(&"")
            || joint != "--"
                && (ends.len() > 2 || ends.iter().any(|end| end.chars().count() > 1 && whole(end).is_none()))
        {
            return None;
        }
        links.extend(ends.windows(2).map(|pair| Link::new(line.number, [pair[0], pair[1]])));
    }
    let are_alike = links.iter().all(|link| is_number(link.ends[0]) == is_number(link.ends[1]));
    (links.len() > 1 && are_alike).then_some(links)
}

fn no_edge(line: &Line, is_first: bool) -> ReadError {
    let advice = format!(
        "name other columns in a header such as `i,j,weight`, or say {}, {} or {}",
        Layout::Edges,
        Layout::AdjacencyLists,
        Layout::Integers
    );
    let problem = format!("expected the two ends of an edge, found {}; {advice}", quoted(line.text));
    if is_first { misfit(line.number, problem) } else { fault(line.number, problem) }
}

/// Whether `line` is `Graph 2` or the like, and not an edge at a vertex called `g`.
fn is_heading_line(line: &Line, body: &[Line], options: &Options) -> bool {
    let is_short = || fields(line.text).next().is_some_and(|word| word.len() < 3);
    let are_numbers = || body.last().is_some_and(|last| !has_letter(without_remark(last.text)));
    options.layout != Some(Layout::NamedEdges)
        && is_heading(line.text)
        && (!is_short() || pair(line.text).is_none() && are_numbers())
}

/// The lines from the first that is data. A line with two ends is dropped only where it can be no edge.
fn after_titles<'a, 'b>(lines: &'b [Line<'a>], options: &Options, notes: &mut Vec<String>) -> Result<&'b [Line<'a>]> {
    if let Some(has_header) = options.header {
        return Ok(&lines[usize::from(has_header).min(lines.len())..]);
    }
    let are_numbers = !has_letter(without_remark(super::last(lines)));
    let mut passed = Vec::new();
    for (at, line) in lines.iter().enumerate().take(MAX_TITLES) {
        let later =
            || lines[at + 1..].iter().flat_map(|line| pair(line.text).into_iter().flatten().chain(fields(line.text)));
        let words: Vec<&str> = pair(line.text).map_or_else(|| fields(line.text).take(100).collect(), Vec::from);
        let recurs = |are_wanted: fn(&str) -> bool| {
            words.iter().any(|&word| are_wanted(word) && later().any(|other| other == word))
        };
        let is_last = at + 1 == lines.len();
        let is_text = has_letter(without_remark(line.text))
            && !words.iter().all(|word| is_number(word))
            && (are_numbers || is_wordy(line.text));
        if is_last
            || !is_text
            || is_heading_line(line, lines, options)
            || several(line).is_some()
            || recurs(|word| !is_number(word) && (word.len() > 1 || word != "a" && word != "A"))
            || options.layout == Some(Layout::NamedEdges) && words.len() == 2
        {
            note_lines(&passed, "titles above the edges are no data", notes);
            return Ok(&lines[at..]);
        } else if words.len() == 2
            && (!are_numbers || words.iter().any(|word| is_number(word)) && (recurs(is_number) || !is_wordy(line.text)))
        {
            let choice = format!("say `header = true` for a title, and {} for an edge", Layout::NamedEdges);
            return Err(fault(line.number, format!("{} may be a title or an edge; {choice}", quoted(line.text))));
        }
        passed.extend((words.len() == 2 || words.iter().any(|word| is_number(word))).then_some(line.number));
    }
    Ok(lines)
}

/// The graph of lines that each hold a vertex and its neighbours, as NetworkX writes them: every vertex has a line.
fn neighbours<'a>(lines: &[Line<'a>], is_asked: bool) -> Option<Network<'a>> {
    let width = |line: &Line| fields(line.text).count();
    let is_even = lines.iter().all(|line| width(line) == width(&lines[0]));
    if !is_asked && (lines.iter().all(|line| pair(line.text).is_some()) || is_even && width(&lines[0]) < 4) {
        return None;
    }
    let mut network = Network::default();
    for line in lines {
        let own = fields(line.text).next()?;
        network.vertices.push(Label { line: line.number, text: own });
        network.links.extend(fields(line.text).skip(1).map(|other| Link::new(line.number, [own, other])));
    }
    let heads: FxHashSet<&str> = network.vertices.iter().map(|label| label.text).collect();
    let is_closed = heads.len() == lines.len() && network.links.iter().all(|link| heads.contains(link.ends[1]));
    (is_asked || is_closed && !network.links.is_empty()).then_some(network)
}

fn order_of(lines: &[Line]) -> usize {
    lines.iter().filter_map(|line| pair(line.text)).flatten().collect::<FxHashSet<_>>().len()
}

/// The blocks as graphs. Headings part them, and other breaks only if the user says so.
fn parted<'a>(blocks: Vec<Block<'a>>, options: &Options, notes: &mut Vec<String>) -> Result<Vec<Network<'a>>> {
    let (mut networks, mut seen) = (Vec::<Network>::new(), FxHashSet::default());
    let (count, mut doubt) = (blocks.len(), None);
    for Block { above, links, .. } in blocks {
        let is_new = match options.layout {
            Some(layout) => layout == Layout::EdgeLists,
            None => above == Above::Heading,
        };
        if is_new || networks.is_empty() {
            networks.push(Network::default());
            seen.clear();
        } else if options.layout.is_none() {
            let choice = format!("say {} for several graphs, or {} for one", Layout::EdgeLists, Layout::Edges);
            if let Some(Link { line, ends: [a, b], .. }) = links.iter().find(|link| seen.contains(&link.ends)) {
                return Err(fault(*line, format!("the edge {a}, {b} is in an earlier block too; {choice}")));
            }
            doubt = doubt.or(Some(links[0].line).filter(|_| links.len() > 1));
        }
        seen.extend(links.iter().map(|link| link.ends).filter(|_| count > 1));
        networks.last_mut().into_iter().for_each(|network| network.links.extend(&links));
    }
    notes.extend(doubt.map(|line| {
        format!(
            "the block from line {line} is taken for more of the same graph; for several graphs, say {}",
            Layout::EdgeLists
        )
    }));
    Ok(networks)
}

/// Drops a first pair that can only be the numbers of vertices and edges, and refuses one that may be an edge too.
fn settle_counts(network: &mut Network, options: &Options, notes: &mut Vec<String>) -> Result<()> {
    let [Link { line, ends, .. }, rest @ ..] = &network.links[..] else { return Ok(()) };
    let Some(&[order, size]) = counts(&ends.join(" ")).as_deref() else { return Ok(()) };
    if size != rest.len() || options.header.is_some() || options.layout.is_some() {
        return Ok(());
    }
    let highest =
        rest.iter().flat_map(|link| link.ends).map(|end| whole(end).map_or(usize::MAX, |it| it as usize)).max();
    let (line, text) = (*line, quoted(&ends.join(" ")));
    match highest.filter(|&highest| highest <= order) {
        None => {}
        Some(_) if order == size => {
            notes.push(format!("{text} on line {line} is taken for the numbers of vertices and edges"));
            network.links.remove(0);
        }
        Some(highest) if highest < order.max(size) => {
            let choice = "say `header = true` if so, and `header = false` if it is an edge";
            return Err(fault(line, format!("{text} may be the numbers of vertices and edges; {choice}")));
        }
        Some(_) => notes.push(format!(
            "{text} on line {line} is taken for an edge; if it counts vertices and edges, say `header = true`"
        )),
    }
    Ok(())
}

/// Refuses pairs that may be the integers of graphs, each with a number such as its count of realizations.
fn ensure_no_codes(network: &Network) -> Result<()> {
    let links = &network.links;
    if links.len() < 2 || !links.iter().all(|link| codes::is_likely_graph(link.ends[0])) {
        return Ok(());
    }
    let firsts: FxHashSet<&str> = links.iter().map(|link| link.ends[0]).collect();
    if firsts.len() < links.len() || links.iter().any(|link| firsts.contains(link.ends[1])) {
        return Ok(());
    }
    let choice = format!("say `column = 1` for graphs, or {}", Layout::Edges);
    Err(fault(links[0].line, format!("the first column may hold the integers of graphs, or ends of edges; {choice}")))
}
