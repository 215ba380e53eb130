//! What all readers share: encodings, workbooks, limits, and damaged files.

use std::io::{Cursor, Read, Write};

use crt::{Context, Edge, Graph, Session, Source, Value};

use super::readings::{self, cases, encodings, with_files};
use super::refused;

/// LibreOffice saved the same sheets in both formats.
const WORKBOOKS: [&[u8]; 2] = [include_bytes!("../data/survey.xlsx"), include_bytes!("../data/survey.ods")];

/// Runs code on a file in this process, which is far quicker than starting the binary for each.
struct Bench {
    file: tempfile::NamedTempFile,
    session: Session,
}

impl Bench {
    /// The code knows the file as `f`.
    fn new(extension: &str, budget: u64) -> Self {
        let file = tempfile::Builder::new().suffix(extension).tempfile().unwrap();
        let mut session = Session::new(Context::new(0).with_budget(budget));
        session.define("f", file.path().to_str().unwrap().into());
        Self { file, session }
    }

    /// The value of `code` when the file holds `bytes`, or the message of its error.
    fn run(&mut self, bytes: impl AsRef<[u8]>, code: &str) -> Result<Value, String> {
        std::fs::write(&self.file, bytes).unwrap();
        self.session.run(Source::new("test", code), &mut std::io::sink()).map_err(|fault| fault.to_string())
    }
}

#[test]
fn workbooks_give_what_their_cells_show() {
    for workbook in WORKBOOKS {
        let run = |script| with_files(&[workbook.to_vec()], "", script);
        let good = run(r#"let triangle = {1--2: 1.234^2, 2--3: 0.1^2, 1--3: 1.3^2}
            let names = {1: "gate", 2: "Malić & co", 3: "old  oak"}
            assert read_lengths("0", sheet = "Tape") == relabel(triangle, names)
            assert read_lengths("0", "lengths", sheet = 3) == triangle
            assert read_lengths("0", sheet = "units") == {1--2: 9, 2--3: 0.16}
            assert read_points("0", sheet = "Points") == {1: [0, -2.5], 2: [1e-7, 1e20]}
            assert read_names("0", sheet = "Tape") == {name: name for name in values(names)}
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

/// An .xlsx file whose sheets have these attributes and rows. The style 1 has the number `format`.
fn xlsx(sheets: &[(&str, &str)], calculation: &str, format: &str) -> Vec<u8> {
    const OFFICE: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let relation =
        |id: &str, kind: &str, to: &str| format!(r#"<Relationship Id="{id}" Type="{OFFICE}/{kind}" Target="{to}"/>"#);
    let (mut listed, mut relations, mut parts) = (String::new(), String::new(), Vec::new());
    for (count, (attributes, rows)) in sheets.iter().enumerate() {
        listed += &format!(r#"<sheet name="S{count}" r:id="r{count}" {attributes}/>"#);
        relations += &relation(&format!("r{count}"), "worksheet", &format!("worksheets/{count}.xml"));
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{count}.xml"), sheet));
    }
    let formats = format!("<numFmts><numFmt numFmtId='164' formatCode='{format}'/></numFmts>");
    let styles = r#"<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/></cellXfs>"#;
    let root = relation("r", "officeDocument", "xl/workbook.xml");
    let book = format!(r#"<workbook xmlns:r="{OFFICE}"><sheets>{listed}</sheets><calcPr {calculation}/></workbook>"#);
    let others = [
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{relations}</Relationships>")),
        ("xl/workbook.xml", book),
        ("xl/styles.xml", format!("<styleSheet>{formats}{styles}</styleSheet>")),
    ];
    parts.extend(others.map(|(name, text)| (name.into(), text)));
    zipped(&Vec::from_iter(parts.into_iter().map(|(name, text)| (name, text.into_bytes()))))
}

#[test]
fn a_workbook_gives_no_number_that_it_does_not_show() {
    let rows = |length: &str| {
        let row = |[a, b]: [u8; 2], length: &str| {
            format!(r#"<row><c><v>{a}</v></c><c><v>{b}</v></c><c s="1">{length}</c></row>"#)
        };
        row([1, 2], "<v>980</v>") + &row([2, 3], length)
    };
    let read = |book: Vec<u8>| with_files(&[book], "", "read_lengths('0', 'lengths')");
    let (lazy, zero, plain) = (r#"fullCalcOnLoad="1""#, rows("<f>1+1</f><v>0</v>"), rows("<v>1500</v>"));
    refused(&read(xlsx(&[("", &zero)], lazy, "0")), "line 2: a formula has never been computed");
    refused(&read(xlsx(&[("", &rows("<f>1+1</f><v/>"))], "", "0")), "line 2: a formula has never been computed");
    assert_eq!(read(xlsx(&[("", &zero)], "", "0")).out, "{1--2: 960400, 2--3: 0}\n");
    assert_eq!(read(xlsx(&[("", &plain)], lazy, r#"[>=1000]0.0,"km";0"m""#)).out, "{1--2: 960400, 2--3: 2250000}\n");
    let odd = xlsx(&[("", &plain)], "", r#"0" paces""#);
    refused(&read(odd.clone()), "line 1: a cell's number format shows something that is no known unit");
    assert_eq!(with_files(&[odd], "", "read_table('0')").out, "[[1, 2, 980], [2, 3, 1500]]\n");
    let hidden = (r#"state="hidden""#, &*zero);
    refused(&read(xlsx(&[hidden], "", "0")), "can only be in the hidden sheets `S0`");
    assert_eq!(read(xlsx(&[hidden, ("", &plain)], "", "0")).out, "{1--2: 960400, 2--3: 2250000}\n");

    let cell = |value, shown| format!("<table-cell value-type='float' value='{value}'><p>{shown}</p></table-cell>");
    let table = |style, row: &[String]| {
        format!("<table name='{style}' style-name='{style}'><table-row>{}</table-row></table>", row.concat())
    };
    let content = "<style name='H'><table-properties display='false'/></style><number display-factor='1000'/>"
        .to_owned()
        + &table("H", &[cell(1, "1"), cell(2, "2"), cell(7, "7")])
        + &table("V", &[cell(1, "1"), cell(2, "2"), cell(1500, "1,5 km")]);
    assert_eq!(read(zipped(&[("content.xml".into(), content.into())])).out, "{1--2: 9/4}\n");
}

#[test]
fn two_stated_units_are_converted_or_refused() {
    let files = ["from,to,range (mm)\ncart,P,5000\n", "name,x (m),y (m)\nP,0,8\n"].map(Vec::from);
    let run = |lengths: &str, points: &str| {
        with_files(&files, "", &format!("[read_lengths('0'{lengths}), read_points('1'{points})]"))
    };
    refused(&run("", ""), "1 gives its numbers in `m`, but 0 in `mm`; give each reader a `unit`");
    refused(&run("", ", unit = 'cm'"), "1 gives its numbers in `cm`, but 0 in `mm`");
    assert_eq!(run(", unit = 'm'", "").out, "[{\"P\"--\"cart\": 25}, {\"P\": [0, 8]}]\n");
    assert_eq!(run("", ", unit = 'mm'").out, "[{\"P\"--\"cart\": 25000000}, {\"P\": [0, 8000]}]\n");
}

#[test]
fn a_molecule_has_the_columns_that_it_declares_and_keeps_its_elements() {
    let extended = "2\nProperties=species:S:1:Z:I:1:pos:R:3\nH 1 0 0 0\nF 9 0 0 2\n";
    let files = [extended, "2\n\nC 0 0 0\nO 0 0 1\n"].map(Vec::from);
    let run = |script: &str| {
        with_files(&files, ".xyz", &format!("let p = read_points('0.xyz'); {script}; read_names('s.xyz')"))
    };
    assert_eq!(run("assert p[2] == [0, 0, 2]; save(p + {2: [0, 0, 3]}, 's.xyz')").out, "{1: \"H\", 2: \"F\"}\n");
    assert_eq!(run("read_points('1.xyz'); save(p, 's.xyz')").out, "{1: \"H\", 2: \"F\"}\n");
    refused(&run("read_points('1.xyz'); save(p + {2: [0, 0, 3]}, 's.xyz')"), "different molecules of 2 atoms");
}

#[test]
fn small_files_that_stand_for_huge_ones_are_refused() {
    let sheet = |rows: u64, columns: u64| {
        let cell = format!("<table-cell number-columns-repeated='{columns}'><p>1</p></table-cell>");
        let table = format!("<table name='a'><table-row number-rows-repeated='{rows}'>{cell}</table-row></table>");
        zipped(&[("content.xml".into(), table.into())])
    };
    let mut bench = Bench::new("", 50_000_000);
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
        let message = bench.run(bytes, "read_graphs(f)").expect_err(words);
        assert!(message.contains(words), "{words}: {message}");
    }
}

#[test]
fn a_legacy_code_page_gets_a_note_where_it_matters() {
    let run = with_files(&[b"L\xe4ngen\ni,j,length\n1,2,3\n".to_vec()], "", "read_lengths('0')");
    assert_eq!((&*run.out, &*run.err), ("{1--2: 9}\n", ""));
    let run = with_files(&[b"from,to,length\nT\xfcr,Tor,3\n".to_vec()], "", "read_lengths('0')");
    assert!(run.out.contains("Tür") && run.err.contains("read as windows-1252"), "{}", run.err);
    assert_eq!(with_files(&[b"1,2,3 \xb5m\n1,3,1 mm\n".to_vec()], "", "read_lengths('0')[1--3]").out, "1000000\n");
    let russian = encoding_rs::WINDOWS_1251.encode("from,to,length\nворота,колодец,3\n").0;
    assert_eq!(with_files(&[russian.into()], "", "read_lengths('0')").out, "{\"ворота\"--\"колодец\": 9}\n");
    for read in ["read_lengths('0')", "load('0')"] {
        refused(&with_files(&[b"1\n2\0+\x003\0".to_vec()], "", read), "nor UTF-16 with a byte-order mark");
    }
    let run = with_files(&["from,to,length\né,a,3\ne\u{301},b,4\n".into()], "", "read_lengths('0')");
    assert_eq!(run.out, "{\"a\"--\"é\": 9, \"b\"--\"é\": 16}\n");
}

#[test]
fn graph6_and_edge_lists_round_trip() {
    let (mut rng, mut bench) = (fastrand::Rng::with_seed(1), Bench::new("", u64::MAX));
    for n in [2, 5, 16, 63, 70] {
        let path = (1..n).map(|a| (a, a + 1));
        let pairs = path.chain((0..n).map(|_| (rng.u32(1..=n), rng.u32(1..=n))));
        let graph = Graph::from_edges(pairs.filter_map(|(a, b)| Edge::new(a, b).ok()));
        let list: String = graph.edges().iter().map(|edge| format!("{edge}\n")).collect();
        let line = bench.run("", &format!("to_graph6({graph})"));
        let Ok(Value::String(line)) = line else { panic!("{line:?}") };
        for text in [&*line, &list] {
            assert_eq!(bench.run(text, &format!("read_graphs(f) == [{graph}]")), Ok(true.into()));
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
            assert!(Source::read("test", &bytes[..]).unwrap().text().trim_end() == text.trim_end());
        }
    }
    assert!(Source::read("test", std::io::repeat(b'a')).is_err());
}

/// Random tables of known lengths, in each layout of a matrix and as a list, give exactly those lengths.
#[test]
fn a_random_table_is_read_right_or_refused() {
    let (mut bench, mut refusals, rounds) = (Bench::new("", u64::MAX), 0, super::rounds(3000));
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
        match bench.run(&text, "read_lengths(f, 'squared')") {
            Ok(read) => {
                let vertex =
                    |&a: &u32| if labels == 2 && shape < 4 { format!("{:?}", label(a)) } else { a.to_string() };
                let entry = |((a, b), length): &((u32, u32), u32)| format!("{}--{}: {length}", vertex(a), vertex(b));
                let entries = Vec::from_iter(lengths.iter().map(entry));
                assert_eq!(read.to_string(), format!("{{{}}}", entries.join(", ")), "seed {seed}:\n{text}");
            }
            Err(fault) => {
                assert!(fault.contains("`format = "), "seed {seed}: {fault}\n{text}");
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
    const LAYOUTS: &str = "edges,named edges,edge lists,matrix,labelled matrix,adjacency matrix,adjacency lists,\
        integers,graph6,coordinates,labelled coordinates,ranges";
    let (mut of_table, mut options) = (String::new(), String::new());
    if rng.u8(..8) == 0 {
        of_table += &format!(", header = {}", rng.bool());
    }
    if lines == usize::MAX {
        of_table += &format!(", sheet = {}", rng.usize(1..8));
    }
    if rng.u8(..4) == 0 {
        options += &format!(", format = '{}'", rng.choice(Vec::from_iter(LAYOUTS.split(','))).unwrap());
    }
    if let count @ 1.. = rng.usize(..12).saturating_sub(8) {
        options += &format!(", column = {:?}", Vec::from_iter((0..count).map(|_| rng.usize(1..5))));
    }
    let calls = ["read_lengths(f, 'lengths'", "read_graphs(f", "read_points(f", "read_names(f"];
    let calls = calls.map(|call| format!("{call}{options}")).into_iter().chain(["read_table(f".into()]);
    let attempts = Vec::from_iter(calls.map(|call| format!("attempt(() => {call}{of_table})).error")));
    let faults = Bench::new("", 100_000_000).run(bytes, &format!("[{}]", attempts.join(", ")));
    let Ok(Value::List(faults)) = faults else { panic!("{faults:?}") };
    for fault in faults.iter() {
        let text = fault.to_string();
        let line = text.split_once(": line ").and_then(|(_, rest)| rest.split(':').next()?.parse().ok());
        assert!(line.is_none_or(|line| (1..=lines).contains(&line)), "{fault}");
    }
    faults[..3].iter().filter(|fault| **fault == Value::Nothing).count()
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
    let damaged = |rng: &mut fastrand::Rng| {
        let mut bytes = "2\nsalt\nNa 0 0 -1.5e-1\nCl 0.0 2.36 0 7\n".repeat(rng.usize(1..4)).into_bytes();
        mutate(&mut bytes, rng);
        bytes
    };
    fuzz(500, &damaged, &|bytes, _| {
        Bench::new(".xyz", u64::MAX).run(bytes, "attempt(() => read_names(f)); read_points(f)").is_ok().into()
    });
}

#[test]
fn fuzzed_printouts_never_panic() {
    fuzz(2000, &mutations(&[readings::POLYNOMIALS]), &|bytes, rng| {
        let format = rng.choice(["txt", "sing", "m", "gp", "m2"]).unwrap();
        Bench::new("", 2_000_000).run(bytes, &format!("load(f, '{format}')")).is_ok().into()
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
