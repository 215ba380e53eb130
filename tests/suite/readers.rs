//! What all readers share: encodings, workbooks, limits, and damaged files.

use std::io::{Cursor, Read, Write};

use crt::internal::read::{self, File, Kind, Options, ReadError};
use crt::internal::{Decoder, atomic, graph6, polynomial};
use crt::{Context, Edge, Graph};

use super::readings::{self, cases, encodings, with_files};
use super::refused;

/// LibreOffice saved the same sheets in both formats.
const WORKBOOKS: [&[u8]; 2] = [include_bytes!("../data/survey.xlsx"), include_bytes!("../data/survey.ods")];

#[test]
fn workbooks_give_what_their_cells_show() {
    for workbook in WORKBOOKS {
        let run = |script| with_files(&[workbook.to_vec()], "", script);
        let good = run(r#"let triangle = {1--2: 1.234^2, 2--3: 0.1^2, 1--3: 1.3^2}
            assert read_lengths("0", sheet = "Tape") == triangle and read_lengths("0", "lengths", sheet = 3) == triangle
            assert read_lengths("0", sheet = "units") == {1--2: 9, 2--3: 0.16}
            assert read_points("0", sheet = "Points") == {1: [0, -2.5], 2: [1e-7, 1e20]}
            assert read_names("0", sheet = "Tape") == {1: "gate", 2: "Malić & co", 3: "old  oak"}
            assert read_graphs("0", sheet = "Matrix") == [complete(3)]
            assert read_table("0", sheet = "Dates")[0]["edge"] == "2026-01-02""#);
        assert_eq!(good.status, Some(0), "{}", good.err);
        refused(&run("read_points('0')"), "may be in any of the sheets `Matrix`, `Points`; choose one with `sheet`");
        refused(&run("read_lengths('0')"), "may be in any of the sheets `Tape`, `Matrix`, `Units`");
        refused(&run("read_lengths('0', sheet = 'Tapes')"), "it has no sheet `Tapes`, but has `Notes`, `Tape`");
        refused(&run("read_lengths('0', sheet = 'Dates')"), "sheet `Dates`, line 2: `2026-01-02` is not an edge");
        refused(&run("read_lengths('0', sheet = 'Errors')"), "sheet `Errors`, line 3: `#DIV/0!` is not a number");
    }
    refused(&with_files(&[WORKBOOKS[0][..900].to_vec()], "", "read_table('0')"), "not a whole .xlsx or .ods workbook");
    refused(&with_files(&[b"\xd0\xcf\x11\xe0".to_vec()], "", "read_table('0')"), "save it as .xlsx or CSV");
}

fn zipped(parts: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in parts {
        let stored = zip::write::SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
        archive.start_file(name, stored).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

#[test]
fn the_one_sheet_that_fits_is_read() {
    let row = |row: &str| {
        format!(
            "<table-row>{}</table-row>",
            String::from_iter(row.split(' ').map(|cell| format!("<table-cell><p>{cell}</p></table-cell>")))
        )
    };
    let sheet = |name, rows: [&str; 2]| format!("<table name='{name}'>{}</table>", rows.map(row).concat());
    let content = sheet("P", ["id x y", "1 2 3"]) + &sheet("L", ["i j length", "1 2 3"]);
    let run =
        with_files(&[zipped(&[("content.xml".into(), content.into())])], "", "[read_lengths('0'), read_points('0')]");
    assert!(
        run.out == "[{1--2: 9}, {1: [2, 3]}]\n" && run.err.contains("the sheet `L` is read, and not `P`"),
        "{}",
        run.err
    );
}

#[test]
fn small_files_that_stand_for_huge_ones_are_refused() {
    let sheet = |rows: u64, columns: u64| {
        let cell = format!("<table-cell number-columns-repeated='{columns}'><p>1</p></table-cell>");
        let table = format!("<table name='a'><table-row number-rows-repeated='{rows}'>{cell}</table-row></table>");
        zipped(&[("content.xml".into(), table.into())])
    };
    let ctx = Context::new(0).with_budget(50_000_000);
    for (bytes, words) in [
        (sheet(1, u64::MAX), "past the limit"),
        (sheet(u64::MAX, 1), "past the limit"),
        (sheet(1_000_000, 10_000), "memory budget"),
        ("[".repeat(100_000).into(), "nesting is past the limit"),
        (format!("<graphml>{}", "<a>".repeat(100_000)).into(), "nested too deeply"),
        (b"<!DOCTYPE a [<!ENTITY b 'c'>]><graphml>&b;</graphml>".into(), "entity is not known"),
        (b"p edge 4000000000 0".into(), "past the limit"),
        (b"Graph 1, order 4000000000.\n4000000000 0".into(), "past the limit"),
        ("Graph 1, order 1000000.\n1000000 0\n".repeat(10_000).into(), "memory budget"),
    ] {
        let graphs = File::of_bytes(&bytes, &ctx).and_then(|file| read::graphs(&file, &Options::default(), &ctx));
        let message = graphs.expect_err(words).to_string();
        assert!(message.contains(words), "{words}: {message}");
    }
}

#[test]
fn a_legacy_code_page_gets_a_note_where_it_matters() {
    let run = with_files(&[b"L\xe4ngen\ni,j,length\n1,2,3\n".to_vec()], "", "read_lengths('0')");
    assert_eq!((&*run.out, &*run.err), ("{1--2: 9}\n", ""));
    let run = with_files(&[b"from,to,length\nT\xfcr,Tor,3\n".to_vec()], "", "read_lengths('0')");
    assert!(run.err.contains("`Tür` is 1") && run.err.contains("read as Windows-1252"), "{}", run.err);
    let run = with_files(&["from,to,length\né,a,3\ne\u{301},b,4\n".into()], "", "read_lengths('0')");
    assert_eq!(run.out, "{1--2: 9, 1--3: 16}\n");
}

#[test]
fn graph6_and_edge_lists_round_trip() {
    let (mut rng, ctx) = (fastrand::Rng::with_seed(1), Context::new(0));
    for n in [2, 5, 16, 63, 70] {
        let path = (1..n).map(|a| (a, a + 1));
        let pairs = path.chain((0..n).map(|_| (rng.u32(1..=n), rng.u32(1..=n))));
        let graph = Graph::from_edges(pairs.filter_map(|(a, b)| Edge::new(a, b).ok()));
        let list: String = graph.edges().iter().map(|edge| format!("{edge}\n")).collect();
        for text in [graph6::encode(&graph, &ctx).unwrap(), list] {
            let file = File::of_bytes(text.as_bytes(), &ctx).unwrap();
            assert_eq!(read::graphs(&file, &Options::default(), &ctx).unwrap().value, std::slice::from_ref(&graph));
        }
    }
}

#[test]
fn scripts_run_in_every_encoding() {
    let run_script = |bytes: Vec<u8>| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        super::run(super::crt().arg(file.path()))
    };
    for bytes in encodings("# Malić\nlet a = 6\nprint(a * 7, \"é\")\n") {
        assert_eq!(run_script(bytes).out, "42 é\n");
    }
    assert!(run_script(b"1\r\n2\r\n\xe9".into()).err.contains("line 3 is not UTF-8"));
}

#[test]
fn characters_and_line_ends_may_straddle_blocks() {
    for padding in 0..7 {
        let text = "a".repeat(padding) + &"𝑥b\n".repeat(12_000);
        for bytes in encodings(&text) {
            assert!(Decoder::new(&bytes[..]).read_text(text.len()).unwrap().trim_end() == text.trim_end());
        }
    }
    assert!(Decoder::new(std::io::repeat(b'a')).read_text(10).is_err());
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_link_and_mode_and_survives_a_failure() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let (file, link) = (folder.path().join("file"), folder.path().join("link"));
    symlink("file", &link).unwrap();
    atomic::write(&link, |out| out.write_all(b"old")).unwrap();
    std::fs::set_permissions(&file, PermissionsExt::from_mode(0o640)).unwrap();
    atomic::write(&link, |out| out.write_all(b"new")).unwrap();
    atomic::write(&link, |out| out.write_all(b"half").and(Err(std::io::Error::other("full")))).unwrap_err();
    assert_eq!(std::fs::read(&file).unwrap(), b"new");
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert!(link.is_symlink() && folder.path().read_dir().unwrap().count() == 2);
}

/// Random tables of known lengths, in each layout of a matrix and as a list, give exactly those lengths.
#[test]
fn a_random_table_is_read_right_or_refused() {
    let (ctx, mut refusals, rounds) = (Context::new(0), 0, super::rounds(3000));
    for seed in 0..rounds {
        let mut rng = fastrand::Rng::with_seed(seed);
        let (n, top) = (rng.u32(3..7), [2, 6, 100][rng.usize(..3)]);
        let (mark, gap) = [(",", ""), ("\t", "NA"), (" ", "-"), (";", "")][rng.usize(..4)];
        let pairs = (1..=n).flat_map(|a| (a + 1..=n).map(move |b| (a, b)));
        // A path through the points is always known.
        let lengths: Vec<_> = pairs
            .filter_map(|(a, b)| Some(((a, b), rng.u32(1..=top))).filter(|_| b == a + 1 || rng.u8(..5) > 0))
            .collect();
        let cell = |a: u32, b: u32| lengths.iter().find(|it| it.0 == (a.min(b), a.max(b))).map(|it| it.1.to_string());
        let (shape, labels) = (rng.u8(..5), rng.u8(..3));
        let label = |a: u32| if labels == 1 { a.to_string() } else { format!("P{a}") };
        let mut rows: Vec<Vec<String>> = Vec::new();
        rows.extend((labels > 0 && shape < 4).then(|| [String::new()].into_iter().chain((1..=n).map(label)).collect()));
        for a in (1..=n).filter(|_| shape < 4) {
            let entry = |b| match (shape, cell(a, b)) {
                (3, _) if b < a => if mark == " " { "-" } else { "" }.into(),
                _ if a == b => "0".into(),
                (_, known) => known.unwrap_or(gap.into()),
            };
            let last = [n, a, a - 1, n][usize::from(shape)];
            rows.push((labels > 0).then(|| label(a)).into_iter().chain((1..=last).map(entry)).collect());
        }
        rows.extend(
            lengths
                .iter()
                .filter(|_| shape == 4)
                .map(|((a, b), length)| vec![a.to_string(), b.to_string(), length.to_string()]),
        );
        let text: String = rows.iter().map(|row| row.join(mark) + "\n").collect();
        match read::lengths(
            &File::of_bytes(text.as_bytes(), &ctx).unwrap(),
            Some(Kind::Squared),
            &Options::default(),
            &ctx,
        ) {
            Ok(read) => {
                let read: Vec<_> = read
                    .value
                    .iter()
                    .map(|(edge, length)| (edge.ends(), length.to_integer().try_into().unwrap()))
                    .collect();
                assert_eq!(read, lengths, "seed {seed}:\n{text}");
            }
            Err(fault) => {
                assert!(fault.to_string().contains("`format = "), "seed {seed}: {fault}\n{text}");
                refusals += 1;
            }
        }
    }
    assert!(refusals < rounds / 50, "{refusals}");
}

fn mutate(bytes: &mut Vec<u8>, rng: &mut fastrand::Rng) {
    const PIECES: &str = "\n¦\n\n¦\r¦\"¦'¦,¦;¦\t¦ ¦|¦#¦.¦-¦--¦/¦\\¦0¦1¦2¦e¦e4999¦4294967295¦99999999999999999999¦~¦?¦:¦=¦[¦]¦(¦)¦{¦}¦<¦>¦&¦²¦⁻¦`¦\
        \u{feff}¦\u{a0}¦sep=¦i¦A¦ m¦cm¦length¦squared¦graph¦𝑥¦é";
    for _ in 0..rng.usize(1..6) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..4));
        let piece = match rng.u8(..8) {
            0 => vec![rng.u8(..)],
            1 => bytes[rng.usize(start.saturating_sub(100)..=start)..end].to_vec(),
            2 => vec![],
            _ => rng.choice(PIECES.split('¦').collect::<Vec<_>>()).unwrap().into(),
        };
        bytes.splice(start..end, piece);
    }
}

/// Gives `bytes` to every reader, with random options. A refusal must name a line that the file has, if it has `lines`.
fn read_every_way(bytes: &[u8], lines: usize, rng: &mut fastrand::Rng) -> usize {
    let ctx = Context::new(0).with_budget(100_000_000);
    let Ok(file) = File::of_bytes(bytes, &ctx) else { return 0 };
    let options = Options {
        layout: rng.choice([read::Layout::OF_GRAPHS, read::Layout::OF_POINTS].concat()).filter(|_| rng.u8(..4) == 0),
        columns: (0..rng.usize(..12).saturating_sub(8)).map(|_| read::Choice::Numbered(rng.usize(1..5))).collect(),
        header: Some(rng.bool()).filter(|_| rng.u8(..8) == 0),
        sheet: (lines == usize::MAX).then(|| read::Choice::Numbered(rng.usize(1..8))),
        names: None,
    };
    let faults = [
        read::lengths(&file, Some(Kind::Plain), &options, &ctx).err(),
        read::graphs(&file, &options, &ctx).err(),
        read::points(&file, &options, &ctx).err(),
        read::names(&file, &options, &ctx).err(),
        read::values::cells(&file, &options, &ctx).err(),
    ];
    for fault in faults.iter().flatten() {
        if let ReadError::Line { line, .. } | ReadError::Layout { line, .. } = fault {
            assert!((1..=lines).contains(line), "{fault}");
        }
    }
    faults[..3].iter().filter(|fault| fault.is_none()).count()
}

/// Runs `check` on many seeds, and shows the input on which it panics. Some inputs must be read.
fn fuzz(usual: u64, input: &dyn Fn(&mut fastrand::Rng) -> Vec<u8>, check: &dyn Fn(&[u8], &mut fastrand::Rng) -> usize) {
    let mut successes = 0;
    for seed in 0..super::rounds(usual) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let bytes = input(&mut rng);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&bytes, &mut rng)));
        successes +=
            outcome.unwrap_or_else(|_| panic!("seed {seed}: {}", bytes[..bytes.len().min(2000)].escape_ascii()));
    }
    assert!(successes as u64 > usual / 50, "{successes}");
}

fn mutations(files: &[&str]) -> impl Fn(&mut fastrand::Rng) -> Vec<u8> + use<> {
    let texts: Vec<String> = files.iter().flat_map(|file| cases(file)).map(|case| case.text).collect();
    move |rng| {
        let mut bytes = rng.choice(&texts).unwrap().clone().into_bytes();
        mutate(&mut bytes, rng);
        bytes
    }
}

#[test]
fn fuzzed_text_never_panics() {
    fuzz(4000, &mutations(&[readings::LENGTHS, readings::GRAPHS, readings::POINTS]), &|bytes, rng| {
        read_every_way(bytes, 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count(), rng)
    });
}

#[test]
fn fuzzed_molecules_never_panic() {
    let (file, ctx) = (tempfile::Builder::new().suffix(".xyz").tempfile().unwrap(), Context::new(0));
    let damaged = |rng: &mut fastrand::Rng| {
        let mut bytes = "2\nsalt\nNa 0 0 -1.5e-1\nCl 0.0 2.36 0 7\n".repeat(rng.usize(1..4)).into_bytes();
        mutate(&mut bytes, rng);
        bytes
    };
    fuzz(500, &damaged, &|bytes, _| {
        std::fs::write(&file, bytes).unwrap();
        let Ok(file) = File::open(file.path(), &ctx) else { return 0 };
        _ = read::names(&file, &Options::default(), &ctx);
        read::points(&file, &Options::default(), &ctx).is_ok().into()
    });
}

#[test]
fn fuzzed_printouts_never_panic() {
    let ctx = Context::new(0).with_budget(2_000_000);
    fuzz(2000, &mutations(&[readings::POLYNOMIALS]), &|mut bytes, rng| {
        let format = polynomial::Format::named(rng.choice(["txt", "sing", "m", "gp", "m2"]).unwrap()).unwrap();
        polynomial::read(&mut bytes, format, &ctx).is_ok().into()
    });
}

#[test]
fn fuzzed_workbooks_never_panic() {
    let books = WORKBOOKS.map(|bytes| {
        let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
        let part = |index| {
            let mut part = archive.by_index(index).unwrap();
            let mut bytes = Vec::new();
            part.read_to_end(&mut bytes).unwrap();
            (part.name().unwrap().to_string(), bytes)
        };
        let count = zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len();
        (0..count).map(part).collect::<Vec<_>>()
    });
    let damaged = |rng: &mut fastrand::Rng| {
        let mut parts = rng.choice(&books).unwrap().clone();
        let mut read: Vec<_> =
            parts.iter_mut().filter(|part| part.0.starts_with("xl/") || part.0 == "content.xml").collect();
        let at = rng.usize(..read.len());
        mutate(&mut read[at].1, rng);
        let mut bytes = zipped(&parts);
        if rng.u8(..10) == 0 {
            mutate(&mut bytes, rng);
        }
        bytes
    };
    fuzz(150, &damaged, &|bytes, rng| read_every_way(bytes, usize::MAX, rng));
}
