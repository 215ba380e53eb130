//! The cache on disk, through the binary.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use tempfile::tempdir;

use crate::{Run, cached, prints, run};

/// A circuit polynomial of 273,123 terms.
const WHEEL: &str = "K4(1,2,3,6) cres K4(1,3,4,6) on 1--3 cres K4(1,4,5,6) on 1--4";
const HIT: &str = "from the cache";

fn fingerprint(value: &str) -> String {
    format!("print(fingerprint({value}))")
}

/// A resultant that is quick to expand and large enough to be stored, with its own entry for each `n`.
fn resultant(n: u32) -> String {
    let sum = |name: &str| (0..150).map(|power| format!("{name}^{power}")).collect::<Vec<_>>().join(" + ");
    format!("var y, z; {}", fingerprint(&format!("(({})*x + {n}) res (x + {}) on x", sum("y"), sum("z"))))
}

fn evaluate(folder: &Path, code: &str, flags: &[&str]) -> Run {
    let run = run(cached(folder).args(flags).args(["--verbose", "-e", code]));
    assert_eq!(run.status, Some(0), "{}", run.err);
    Run { out: run.out.trim_end().to_owned(), ..run }
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let all = fs::read_dir(folder).into_iter().flatten().map(|file| file.unwrap().path());
    all.filter(|path| path.extension().is_some_and(|own| own == extension)).collect()
}

#[test]
fn a_relabelled_tree_hits() {
    let folder = tempdir().unwrap();
    let first = evaluate(folder.path(), &fingerprint(WHEEL), &[]);
    let again = evaluate(folder.path(), &fingerprint(WHEEL), &[]);
    assert!(!first.err.contains(HIT) && again.err.contains(HIT) && first.out == again.out);
    // Written afresh, with the vertices of each leaf ascending.
    let copy = fingerprint("K4(2,4,7,9) cres K4(2,3,7,9) on 7--9 cres K4(1,2,3,9) on 3--9");
    let hit = evaluate(folder.path(), &copy, &[]);
    assert!(hit.err.contains("273123 terms from the cache"), "{}", hit.err);
    assert_eq!(hit.out, prints(&copy));
}

#[test]
fn a_filter_is_run_again() {
    let folder = tempdir().unwrap();
    let code = |test: &str| {
        let wheel = "poly(K4(1,2,3,5) cres K4(1,3,4,5) on 1--3)";
        format!("var y; print(terms((x*(y - 2)) res (x + {wheel}) on x keep (f => terms(f) {test} 2)))")
    };
    let terms = ["==", ">", "==", ">"].map(|test| evaluate(folder.path(), &code(test), &[]).out);
    assert_eq!(terms, ["2", "843", "2", "843"]);
}

#[test]
fn a_damaged_entry_is_computed_again() {
    let (folder, code) = (tempdir().unwrap(), resultant(1));
    let right = evaluate(folder.path(), &code, &[]).out;
    let entry = &files(folder.path(), "crtcache")[0];
    let whole = fs::read(entry).unwrap();
    let flipped = |at: usize| [&whole[..at], &[whole[at] ^ 4], &whole[at + 1..]].concat();
    for damaged in [flipped(3), flipped(20), flipped(48), flipped(whole.len() / 2), whole[..100].to_vec(), Vec::new()] {
        fs::write(entry, damaged).unwrap();
        let run = evaluate(folder.path(), &code, &[]);
        assert!(run.out == right && run.err.contains("is damaged"), "{}", run.err);
        assert_eq!(fs::read(entry).unwrap(), whole);
    }
}

#[test]
fn a_kill_during_a_write_leaves_nothing_behind() {
    let code = fingerprint(WHEEL);
    let caught = |_| {
        let folder = tempdir().unwrap();
        let is_writing =
            || files(folder.path(), "crtpart").iter().any(|file| fs::metadata(file).is_ok_and(|m| m.len() > 0));
        let mut child = cached(folder.path()).args(["-e", &code]).stdout(Stdio::null()).spawn().unwrap();
        while !is_writing() && child.try_wait().unwrap().is_none() {}
        child.kill().unwrap();
        child.wait().unwrap();
        is_writing().then_some(folder)
    };
    let folder = (0..50).find_map(caught).expect("a write is caught");
    let run = evaluate(folder.path(), &code, &[]);
    assert!(run.out == prints(&code) && !run.err.contains("warning"), "{}", run.err);
    assert!(files(folder.path(), "crtpart").is_empty());
}

#[test]
fn processes_share_a_folder() {
    let (folder, code) = (tempdir().unwrap(), resultant(1));
    let runs = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(|| evaluate(folder.path(), &code, &[]))).map(|thread| thread.join().unwrap())
    });
    let (right, after) = (prints(&code), evaluate(folder.path(), &code, &[]));
    assert!(runs.iter().all(|run| run.out == right && !run.err.contains("warning")));
    assert!(after.out == right && after.err.contains(HIT));
}

#[test]
fn the_cap_evicts_what_was_used_least_recently() {
    let folder = tempdir().unwrap();
    let hits =
        |n, cap: u64| evaluate(folder.path(), &resultant(n), &["--cache-size", &cap.to_string()]).err.contains(HIT);
    hits(1, 1 << 30);
    let cap = fs::metadata(&files(folder.path(), "crtcache")[0]).unwrap().len() * 5 / 2;
    assert_eq!([2, 1, 3, 1, 2].map(|n| hits(n, cap)), [false, true, false, true, false]);
    assert_eq!(files(folder.path(), "crtcache").len(), 2);
}

#[test]
fn an_unwritable_folder_costs_only_the_cache() {
    let (file, code) = (tempfile::NamedTempFile::new().unwrap(), resultant(1));
    let run = evaluate(file.path(), &code, &[]);
    assert!(run.out == prints(&code) && run.err.contains("cannot write to the cache"), "{}", run.err);
}

#[test]
fn the_folder_is_made_only_when_needed_and_clear_spares_other_files() {
    let parent = tempdir().unwrap();
    let folder = &parent.path().join("cache");
    let command = |action| run(cached(folder).args(["cache", action])).out;
    evaluate(folder, "1", &[]);
    evaluate(folder, &resultant(1), &["--no-cache"]);
    assert!(command("info").contains("entries: 0") && !folder.exists());
    evaluate(folder, &resultant(1), &[]);
    fs::write(folder.join("notes.txt"), "mine").unwrap();
    assert!(command("info").contains("entries: 1") && command("clear").contains("removed 1 entry"));
    assert!(command("info").contains("entries: 0") && folder.join("notes.txt").exists());
}

#[test]
fn an_entry_of_version_1_hits() {
    let folder = tempdir().unwrap();
    let entry = &files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures"), "crtcache")[0];
    fs::copy(entry, folder.path().join(entry.file_name().unwrap())).unwrap();
    let run = evaluate(folder.path(), &resultant(1), &[]);
    assert!(run.err.contains(HIT) && run.out == prints(&resultant(1)), "{}", run.err);
}

/// A core of 68 realizations, under the labels that `rename` gives.
fn core(rename: &str) -> String {
    format!(
        "let [g, new] = [from_int(170989214), {{v: {rename} for v in 1..=8}}]
        let points = {{new[v]: random_points(g)[v] for v in new}}
        print(len(placements(lengths_of(points, relabel(g, new)))))"
    )
}

#[test]
fn start_solutions_serve_any_labels_and_survive_damage() {
    let (folder, hit) = (tempdir().unwrap(), "start solutions from the cache");
    let first = evaluate(folder.path(), &core("v"), &[]);
    let again = evaluate(folder.path(), &core("20 - v"), &[]);
    assert!(!first.err.contains(hit) && again.err.contains(hit) && first.out == again.out, "{}", again.err);
    let [entry] = &files(folder.path(), "crtcache")[..] else { panic!("one core has one entry") };
    let mut bytes = fs::read(entry).unwrap();
    bytes[100] ^= 1;
    fs::write(entry, bytes).unwrap();
    let mended = evaluate(folder.path(), &core("v"), &[]);
    assert!(mended.err.contains("is damaged") && mended.out == first.out, "{}", mended.err);
    assert!(evaluate(folder.path(), &core("v"), &[]).err.contains(hit));
}

#[test]
fn start_solutions_of_version_1_hit() {
    let folder = tempdir().unwrap();
    let entry = &files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/start-solutions-1"), "crtcache")[0];
    fs::copy(entry, folder.path().join(entry.file_name().unwrap())).unwrap();
    let run = evaluate(folder.path(), &core("v"), &[]);
    assert!(run.err.contains(HIT) && run.out == prints(&core("v")), "{}", run.err);
}

#[test]
fn a_tie_is_broken_by_the_labels_in_use() {
    // Either of two factors of equal degrees completes the support with 3--5.
    let tree = "let s = sum([x[7,k] for k in 8..20])
        let t = leaf(K4(1,2,3,4) * (x[3,5] + x[1,3]*s) * (x[3,5] + 2*x[2,3]*s)) cres K4(1,2,5,6) on 1--2
        let swap = value => relabel(value, {1: 2, 2: 1})";
    let folder = tempdir().unwrap();
    // The result is large enough to be stored, were it not for the tie.
    let first = format!("{tree}; assert terms(t) > 20000; {}", fingerprint("normalize(swap(poly(t)))"));
    let copy = format!("{tree}; {}", fingerprint("swap(t)"));
    let [carried, own] = [&first, &copy].map(|code| evaluate(folder.path(), code, &[]).out);
    assert!(own == prints(&copy) && own != carried);
}

#[cfg(unix)]
#[test]
fn an_entry_has_the_permissions_that_the_mask_gives() {
    use std::os::unix::fs::PermissionsExt;
    for (mask, mode) in [("002", 0o664), ("077", 0o600)] {
        let (folder, mut command) = (tempdir().unwrap(), crate::crt_after(&format!("umask {mask}")));
        run(command.env_remove("CRT_NO_CACHE").env("CRT_CACHE_DIR", folder.path()).args(["-e", &resultant(1)]));
        assert_eq!(fs::metadata(&files(folder.path(), "crtcache")[0]).unwrap().permissions().mode() & 0o777, mode);
    }
}
