//! Users' files: graphs, lengths and scripts, clean and as they are really saved.

use std::io::Read;

use crt::internal::Decoder;
use crt::internal::read::{self, Kind};
use crt::internal::{atomic, graph6};
use crt::{Context, Edge, Graph};

use super::{Run, crt, run};

const TRIANGLE: &str = "{1--2: 9/4, 1--3: 25/4, 2--3: 4}";
const CLEAN: &str = "i,j,length\n1,2,1.5\n1,3,2.5\n2,3,2\n";
/// Other ways to write [`CLEAN`].
const TABLES: &[&str] = &[
    "I;J;LENGTH\r\n1;2;1,5\r\n\r\n;;\r\n1;3;2,500\r\n2;3;2\r\n",
    "\u{feff}sep=;\nSurvey of 2024;;\nfrom;to;Distance (m)\n1;2;1,5\n1;3;2,5\n2;3;2",
    "id\tSquared length\tnote\tv2\tv1\r7\t9/4\t\"a\tb\"\t1\t2\r8\t6.25\t\t1\t3\r9\t4e0\tok\t3\t2\r",
    "# it's 5\" wide,\"really\n# i,j,d²\n1.0,2.0,2.25\n1,3,6.25 # twice\n3,1,6.250\n2,3,4\n",
    "i   j   length\n 0   1   1.5\n 0   2   2.5\n 1   2   2\n",
    "\"i\", \"j\", \"length\", \"length_error\"\n1, 2, \"1,5\", 1\n1, 3, \"2,5\", 1\n2, 3, 2, 1\n",
    "```csv\ni,j,length\n-,-,m\n1,2,1.5\n1,3,2.5\n2,3,2\n```\n",
    "Squared distances\n1,2,2.25\n1,3,6.25\n2,3,4\n",
    ",source,target,length,note\n0,1,2,1.5,\"two\nlines\"\n1,1,3,2.5\n2,2,3,2\n",
];
const GRAPH_FILES: &[(&str, &str)] = &[
    (">>graph6<<Bw\r\n\r\n# a path\r\nBg\r\n", "[graph{1--2, 1--3, 2--3}, graph{1--2, 2--3}]"),
    // The example in McKay's description of the format.
    ("A small graph\n:Fa@x^\n", "[graph{1--2, 1--3, 2--3, 6--7, 4, 5}]"),
    ("code\n7\n5\n", "[graph{1--2, 1--3, 2--3}, graph{1--2, 2--3}]"),
    ("My path\n0 1 {}\n\n1 2 {'weight': 3}\n", "[graph{1--2, 2--3}]"),
    ("1--2\n3-2 # last\n2;1\n", "[graph{1--2, 2--3}]"),
    ("Weight;Source;Target\n0,5;1;2\n7;2;3\n", "[graph{1--2, 2--3}]"),
    ("[(0, 1), (1, 2)]\n[[1, 2]]\n", "[graph{1--2, 2--3}, graph{2--3}]"),
    // The first word is valid graph6.
    ("Gelulo report\n1 2\n", "[graph{1--2}]"),
    ("", "[]"),
];

fn with_file(bytes: impl AsRef<[u8]>, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("f"), bytes).unwrap();
    run(crt().current_dir(&folder).args(arguments))
}

#[track_caller]
fn gives(bytes: impl AsRef<[u8]>, code: &str, wanted: &str) {
    let run = with_file(&bytes, &["-e", code]);
    assert_eq!(run.out.trim_end(), wanted, "{}\n{}", String::from_utf8_lossy(bytes.as_ref()), run.err);
}

fn encodings(text: &str) -> Vec<Vec<u8>> {
    let forms = [text.to_owned(), format!("\u{feff}{}", text.replace('\n', "\r\n"))];
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    forms
        .iter()
        .flat_map(|text| [text.clone().into_bytes(), utf16(text, u16::to_le_bytes), utf16(text, u16::to_be_bytes)])
        .collect()
}

#[test]
fn tables_as_people_save_them_give_the_clean_result() {
    let legacy = [b"L\xe4ngen\n", CLEAN.as_bytes()].concat();
    for bytes in TABLES.iter().map(|text| text.as_bytes().to_vec()).chain(encodings(CLEAN)).chain([legacy]) {
        gives(bytes, "read_lengths('f')", TRIANGLE);
    }
    gives("1,2,1.5\n1,3,2.5\n2,3,2\n", "read_lengths('f', 'lengths')", TRIANGLE);
    gives("i,j,length,squared\n1,2,1.414,2\n", "read_lengths('f', 'squared')", "{1--2: 2}");
    gives("1;2;1.234,5\n", "read_lengths('f', 'squared')", "{1--2: 2469/2}");
    assert!(with_file("i,j,length\n0,1,1", &["-e", "read_lengths('f')"]).err.contains("counts vertices from 0"));
}

#[test]
fn a_doubtful_table_is_refused_with_its_line() {
    for (text, kind, words) in [
        ("\n1,2,3\n", None, "line 2: the file does not say"),
        ("i,j,weight\n1,2,3\n", None, "line 1: the file does not say"),
        (CLEAN, Some(Kind::Squared), "line 1: the file says that it holds plain"),
        ("All values are squared\ni,j,length\n1,2,3\n", None, "line 2: the header names plain lengths, but line 1"),
        ("i,j,length\n,,m^2\n1,2,3\n", None, "but line 2 says squared"),
        ("i,j,length,squared\n1,2,3,9\n", None, "line 1: the lengths may be in"),
        ("i,j,length\n1,2,3\n\n2,1,4\n", None, "line 4: the pair 2, 1 has a different length on line 2"),
        ("i,j,length\n1,2,1,5\n", None, "line 2: it has more than the 3 columns"),
        ("i;j;length\n1;2;1.250\n1;3;2,5\n", None, "line 2: `1.250` may be a decimal"),
        ("i,j,length\n1,2,\"1,250\"\n", None, "line 2: `1,250` may be a decimal"),
        ("i,j,length,note\n1,2,3,\"open\n1,3,4,shut\n", None, "line 2: a quotation mark is not closed"),
        ("1,x,3\n1,3,4\n", Some(Kind::Plain), "line 1: `x` is not a vertex"),
        ("i,j,length\n#REF!,2,3\n", None, "line 2: `#REF!` is not a vertex"),
        ("i,j,length\n1,2,-3\n", None, "line 2: `-3` is negative"),
        ("i,j,length\n1,2,\n", None, "line 2: column 3 should hold a length"),
        ("i,j,length\n1,2,1e999999999\n", None, "past the limit"),
        ("i,j,length\n0,4294967295,1\n", None, "too large to shift"),
    ] {
        let message = read::lengths(text, kind, &Context::new(0)).expect_err(text).to_string();
        assert!(message.contains(words), "{text}\n{message}");
    }
}

#[test]
fn each_kind_of_graph_file_is_recognised() {
    for (text, graphs) in GRAPH_FILES {
        gives(text, "read_graphs('f')", graphs);
    }
}

#[test]
fn a_doubtful_graph_file_is_refused_with_its_line() {
    for (text, words) in [
        ("Dl\nC~\n", "line 1: the graph6 line is too short"),
        ("C~\n\nC~~\n", "line 3: the graph6 line is too long"),
        (":Ab\n", "line 1: the edge 1--2 is there twice"),
        (":~~~~~~~~\n", "past the limit"),
        ("source\n1\n2\n", "line 1: `source` names one end"),
        ("63\n1 2\n", "line 2: expected the integer"),
        ("1 2 5\n", "line 1: expected the two ends"),
        ("1 x\n1 2\n", "line 1: `x` is not a vertex"),
        ("1 2\n-1 3\n", "line 2: `-1` is not a vertex"),
        ("3 3\n0 1\n1 2\n0 2\n", "line 1: `3 3` may be the numbers of vertices and edges"),
    ] {
        let message = read::graphs(text, &Context::new(0)).expect_err(text).to_string();
        assert!(message.contains(words), "{text}\n{message}");
    }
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
            assert_eq!(read::graphs(&text, &ctx).unwrap(), std::slice::from_ref(&graph));
        }
    }
}

#[test]
fn scripts_run_in_every_encoding() {
    for bytes in encodings("# Malić\nlet a = 6\nprint(a * 7, \"é\")\n") {
        assert_eq!(with_file(bytes, &["f"]).out, "42 é\n");
    }
    assert!(with_file(b"1\r\n2\r\n\xe9", &["f"]).err.contains("line 3 is not UTF-8"));
}

#[test]
fn characters_and_line_ends_may_straddle_blocks() {
    for padding in 0..7 {
        let text = "a".repeat(padding) + &"𝑥b\n".repeat(12_000);
        for bytes in encodings(&text) {
            assert!(Decoder::new(&bytes[..]).into_string(text.len()).unwrap() == text);
        }
    }
    assert!(Decoder::new(std::io::repeat(b'a')).into_string(10).is_err());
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

/// Gives `check` mutations of the `seeds`, a thousand for each unit of `CRT_FUZZ`.
fn fuzz(seeds: &[&str], check: &dyn Fn(&str)) {
    const PIECES: &[&str] = &[
        "\n",
        "\r",
        "\"",
        ",",
        ";",
        "\t",
        " ",
        "#",
        ".",
        "-",
        "/",
        "0",
        "1",
        "e",
        "e4999",
        "4294967295",
        "~",
        "?",
        ":",
        "[",
        "]",
        "²",
        "\u{feff}",
        "\u{a0}",
        "sep=",
        "i",
        "length",
        "squared",
        "𝑥",
    ];
    let scale: u64 = std::env::var("CRT_FUZZ").map_or(1, |scale| scale.parse().unwrap());
    for seed in 0..1000 * scale {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut bytes = seeds[rng.usize(..seeds.len())].as_bytes().to_vec();
        for _ in 0..rng.usize(1..6) {
            let start = rng.usize(..=bytes.len());
            let end = bytes.len().min(start + rng.usize(..4));
            let piece = match rng.u8(..8) {
                0 => vec![rng.u8(..)],
                1 => bytes[rng.usize(..=start)..end].to_vec(),
                2 => vec![],
                _ => PIECES[rng.usize(..PIECES.len())].into(),
            };
            bytes.splice(start..end, piece);
        }
        let mut text = String::new();
        if Decoder::new(&bytes[..]).accepting_legacy().read_to_string(&mut text).is_ok() {
            let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&text)));
            assert!(outcome.is_ok() && !text.contains('\r'), "seed {seed}: {text:?}");
        }
    }
}

/// Checks that a refusal names a line that the text has.
fn is_placed(fault: &read::ReadError, text: &str) {
    if let read::ReadError::Line { line, .. } = fault {
        assert!((1..=text.lines().count()).contains(line), "{fault}");
    }
}

#[test]
fn fuzz_lengths() {
    let ctx = Context::new(0);
    fuzz(TABLES, &|text| {
        for kind in [None, Some(Kind::Squared)] {
            match read::lengths(text, kind, &ctx) {
                Ok(lengths) => assert!((1..=text.lines().count()).contains(&lengths.len())),
                Err(fault) => is_placed(&fault, text),
            }
        }
    });
}

#[test]
fn fuzz_graphs() {
    let ctx = Context::new(0);
    fuzz(&GRAPH_FILES.iter().map(|file| file.0).collect::<Vec<_>>(), &|text| match read::graphs(text, &ctx) {
        Ok(graphs) => assert!(graphs.len() <= text.lines().count()),
        Err(fault) => is_placed(&fault, text),
    });
}
