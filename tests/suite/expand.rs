//! `crt expand`, and the polynomials that `load` makes of its folders.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::{Run, crt, refused, run};

const K33: &str =
    "minor([0,1,3,4,6], [0,3,4,5,6]) cres K4(1,2,3,5) on 3--5 cres K4(1,3,4,6) on 1--3 cres K4(1,4,5,6) on 4--6";
/// Too little memory for the whole of K33-plus-one, and enough for each slice.
const TIGHT: &str = "--threads 2 --max-memory 70M --verbose";

/// A working folder with the script `job.crt`.
pub struct Desk(TempDir);

impl Desk {
    pub fn new(script: &str) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::write(desk.path("job.crt"), script).unwrap();
        desk
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn command(&self, words: &str) -> Command {
        let mut command = crt();
        command.current_dir(&self.0).args(words.split_whitespace());
        command
    }

    fn try_expand(&self, options: &str) -> Run {
        run(&mut self.command(&format!("expand job.crt {options}")))
    }

    #[track_caller]
    fn expand(&self, options: &str) -> Run {
        succeeded(self.try_expand(options))
    }

    #[track_caller]
    pub fn eval(&self, options: &str, code: &str) -> String {
        succeeded(run(self.command(options).args(["-e", code]))).out.trim_end().to_owned()
    }

    fn try_load(&self, folder: &str) -> Run {
        run(self.command("-e").arg(format!("terms(load({folder:?}))")))
    }

    /// The slices in a folder, by name.
    fn slices(&self, folder: &str) -> Vec<PathBuf> {
        let files = fs::read_dir(self.path(folder)).into_iter().flatten().map(|entry| entry.unwrap().path());
        let mut slices: Vec<_> = files.filter(|path| path.extension().is_some_and(|end| end == "crs")).collect();
        slices.sort();
        slices
    }
}

#[track_caller]
pub fn succeeded(run: Run) -> Run {
    assert_eq!(run.status, Some(0), "{}", run.err);
    run
}

fn name(path: &Path) -> &str {
    path.file_name().unwrap().to_str().unwrap()
}

fn copy_files(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
    }
}

#[test]
fn k33_in_three_parts_out_of_order_and_on_two_machines_is_the_direct_result() {
    let desk = Desk::new(K33);
    let alone = desk.expand(&format!("--out here --part 3/3 --seed 1 {TIGHT}"));
    assert!(alone.err.contains("slices of a norm together"), "{}", alone.err);
    desk.expand("--out there --part 1/3 --seed 2");
    refused(&desk.try_load("here"), &format!("{} is missing", name(&desk.slices("there")[0])));
    desk.expand("--out here --part 2/3 --seed 3");
    copy_files(&desk.path("there"), &desk.path("here"));
    let code = format!("let p = load(\"here\"); print(terms(p), degree(p), p == ({K33}))");
    assert_eq!(desk.eval("", &code), "1018050 18 true");
    let report = desk.expand("--out here --verify").out;
    assert!(report.contains("largest coefficient: 1744\n") && report.matches("yes").count() == 2, "{report}");
}

#[test]
fn k33_killed_and_resumed_is_the_direct_result() {
    let desk = Desk::new(K33);
    let slowly = "expand job.crt --out d --threads 1 --instructions portable --max-memory 35M";
    let mut child = desk.command(slowly).stderr(Stdio::null()).spawn().unwrap();
    while desk.slices("d").len() < 2 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    child.kill().unwrap();
    assert!(!child.wait().unwrap().success());
    refused(&desk.try_load("d"), "is missing");
    let finished = desk.slices("d");
    let written = || finished.iter().map(|path| path.metadata().unwrap().modified().unwrap()).collect::<Vec<_>>();
    let before = written();
    desk.expand("--out d");
    assert!(finished.len() >= 2 && written() == before);
    assert_eq!(fs::read_dir(desk.path("d")).unwrap().count(), desk.slices("d").len() + 1);
    assert_eq!(desk.eval("", &format!("load(\"d\") == ({K33})")), "true");
}

#[test]
fn any_tree_and_any_labels_give_the_direct_result() {
    for tree in [
        "K4(9, 4, 7, 100)",
        "plan(relabel(wheel(5), {1: 40, 2: 6, 3: 11, 4: 2, 5: 19, 6: 8}))",
        "K4(1,2,3,4) cres K4(1,4,5,6) on 1--4",
        "minor([0,1,2,3,4], [0,5,6,7,8])",
        "minor([0,1,3,4,6], [0,3,4,5,6]) cres K4(1,2,3,5) on 3--5 cres K4(1,3,4,6) on 1--3",
        "minor([0,1,3,4,6], [0,3,4,5,6]) cres K4(1,2,3,5) on 3--5 cres K4(1,3,4,6) on 1--3 keep (f => degree(f) < 4)",
        "leaf(K4(1,2,3,4) * (x[5,6] - x[6,7]) * (2^70 * x^2 - 3))",
        "leaf(K4(1,2,3,4) * (x[1,2]^300 + x[1,3]^300 - x[5,6]^4000 * x[5,7]^900 * x[6,7]^700))",
    ] {
        let desk = Desk::new(tree);
        desk.expand("--out d");
        let code = format!(
            "let p = load(\"d\"); let q = poly({tree}); let at = {{3--4: -2/3, 4--6: x[1,2] + x[4,6]}}
             save(p, \"p.crp\")
             [p == q, p == -q, terms(p) == terms(q), subs(p, at) == subs(q, at), load(\"p.crp\") == q, p + 1 == q + 1]"
        );
        assert_eq!(desk.eval("", &code), "[true, false, true, true, true, true]", "{tree}");
    }
}

#[test]
fn a_folder_is_used_in_less_memory_than_its_terms_need() {
    let desk =
        Desk::new("if args == [] { wheel(5) } else { K4(1,2,3,6) cres K4(1,3,4,6) on 1--3 cres K4(1,4,5,6) on 1--4 }");
    desk.expand("--out d");
    desk.expand("--out e tree");
    let small = "--threads 2 --max-memory 8M";
    refused(&run(desk.command(small).args(["-e", "load(\"d\") + 1"])), "holding all 273123 terms");
    let at = "{1--2: 3, 1--5: -7, 1--6: 2, 2--3: 5/2, 2--6: 11, 3--4: 1, 3--6: 0, 4--5: 9, 5--6: 13}";
    let questions = format!("print(terms(p), degree(p), degree(p, 1--2), support(p), in_ideal(p), subs(p, {at}))");
    let saves = |stem: &str| ["crp", "m2", "json"].map(|end| format!("save(p, \"{stem}.{end}\")")).join("; ");
    let streamed = desk.eval(small, &format!("let p = load(\"d\"); {}; {questions}", saves("streamed")));
    assert_eq!(streamed, desk.eval("", &format!("let p = circuit_poly(wheel(5)); {}; {questions}", saves("direct"))));
    for end in ["m2", "json"] {
        let [a, b] = ["streamed", "direct"].map(|stem| fs::read(desk.path(&format!("{stem}.{end}"))).unwrap());
        assert!(a == b, "{end}");
    }
    let others = "let p = load(\"d\"); let q = load(\"direct.crp\")
        [load(\"streamed.crp\") == q, p == q + x[1,2]^8 * x[1,6]^4 * x[3,4]^8, p == 2 * q, p == 0, p == 1]";
    assert_eq!(desk.eval("", others), "[true, false, false, false, false]");
    assert_eq!(desk.eval(small, "load(\"d\") == load(\"e\")"), "true");
    let verdict = desk.eval(small, "verify(load(\"d\"))");
    assert!(verdict.matches("yes").count() == 3 && verdict.ends_with("true"), "{verdict}");
}

#[test]
fn verify_sees_that_a_multiple_is_not_the_circuit_polynomial() {
    let desk = Desk::new(
        "let t = leaf(K4(1,2,3,4) * (x[1,2] + x[3,4]))
         if args[0] == \"both\" { t keep (f => true) } else { t keep (f => not in_ideal(f)) }",
    );
    desk.expand("both --out both");
    assert!(desk.expand("outside --out outside").out.contains("no, nonzero at a planar point set"));
    let verdict = desk.eval("", "verify(load(\"both\"))");
    assert!(verdict.contains("no, since its degree is 4") && verdict.ends_with("false"), "{verdict}");
    let verdict = desk.eval("", "verify(load(\"outside\"))");
    assert!(verdict.contains("no, proved by a nonzero value") && verdict.ends_with("false"), "{verdict}");
    assert_eq!(desk.eval("", "load(\"both\") == load(\"outside\")"), "false");
}

#[test]
fn folders_that_store_different_terms_of_each_orbit_are_compared_exactly() {
    let desk = Desk::new(
        "let [a, b, e] = decompositions(wheel(5))[poly(args[0])]
         plan(a) cres plan(b) on e",
    );
    let order = |folder: &str| {
        desk.expand(&format!("{folder} --out {folder}"));
        fs::read_to_string(desk.path(folder).join("job.json")).unwrap().parse::<serde_json::Value>().unwrap()["order"]
            .take()
    };
    let first = order("0");
    let other = ["1", "2", "3", "4"].into_iter().find(|folder| order(folder) != first).unwrap();
    assert_eq!(desk.eval("", &format!("load(\"0\") == load({other:?})")), "true");
}

#[test]
fn missing_and_damaged_slices_are_named_and_computed_again() {
    let desk = Desk::new("wheel(4)");
    desk.expand("--out d");
    let slices = desk.slices("d");
    let whole = fs::read(&slices[3]).unwrap();
    for at in (0..whole.len()).step_by(whole.len() / 12).chain([4, 20, 40, whole.len() - 1]) {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x10;
        fs::write(&slices[3], bytes).unwrap();
        refused(&desk.try_load("d"), &format!("{} is damaged", name(&slices[3])));
    }
    fs::remove_file(&slices[0]).unwrap();
    fs::write(&slices[1], &whole[..50]).unwrap();
    fs::write(&slices[2], &whole).unwrap();
    for run in [desk.try_load("d"), desk.try_expand("--out d --verify")] {
        refused(&run, &format!("{} is missing", name(&slices[0])));
        slices[1..4].iter().for_each(|slice| refused(&run, &format!("{} is damaged", name(slice))));
    }
    assert!(desk.expand("--out d").err.contains(&format!("4 of {} slices", slices.len())));
    assert_eq!(desk.eval("", "load(\"d\") == circuit_poly(wheel(4))"), "true");

    let manifest = fs::read_to_string(desk.path("d/job.json")).unwrap();
    let mut tidied: serde_json::Value = manifest.parse().unwrap();
    tidied.sort_all_objects();
    fs::write(desk.path("d/job.json"), format!("{tidied:#}").replace('\n', "\r\n")).unwrap();
    succeeded(desk.try_load("d"));
    fs::write(desk.path("d/job.json"), manifest.replace("\"degree\":8", "\"degree\":9")).unwrap();
    refused(&desk.try_load("d"), "job.json is damaged");
    fs::write(desk.path("d/job.json"), manifest.replace("\"version\":1", "\"version\":4")).unwrap();
    refused(&desk.try_load("d"), "version 4");
    fs::remove_file(desk.path("d/job.json")).unwrap();
    refused(&desk.try_load("d"), "job.json is missing");
    refused(&desk.try_expand("--out d --verify"), "job.json is missing");
    assert!(desk.expand("--out d").err.contains(&format!("0 of {} slices", slices.len())));
}

#[test]
fn slices_of_a_different_job_are_refused_and_kept() {
    // The two polynomials have the same variables, degrees and symmetries.
    let desk = Desk::new("leaf(K4(1,2,3,4) * (x[1,2] + poly(args[0]) * x[3,4])) keep (f => true)");
    desk.expand("2 --out two");
    desk.expand("3 --out three");
    assert_eq!(desk.eval("", "load(\"two\") == load(\"three\")"), "false");
    refused(&desk.try_expand("3 --out two"), "two holds the slices of a different job");
    refused(&desk.try_expand("3 --out two --verify"), "different job");
    let (ours, theirs) = (&desk.slices("two")[1], &desk.slices("three")[1]);
    fs::copy(theirs, ours).unwrap();
    let foreign = format!("{} belongs to a different job", name(ours));
    refused(&desk.try_load("two"), &foreign);
    refused(&desk.try_expand("2 --out two --part 1/2"), &foreign);
    assert_eq!(fs::read(ours).unwrap(), fs::read(theirs).unwrap());
    fs::remove_file(desk.path("three/job.json")).unwrap();
    refused(&desk.try_expand("2 --out three"), "belongs to a different job");
}

#[test]
fn a_folder_of_version_1_loads_and_resumes() {
    let desk = Desk::new("K4(1,2,3,5) cres K4(1,3,4,5) on 1--3");
    copy_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/expansion-1"), &desk.path("d"));
    let code = "load(\"d\") == circuit_poly(wheel(4))";
    assert_eq!(desk.eval("", code), "true");
    fs::remove_file(&desk.slices("d")[3]).unwrap();
    desk.expand("--out d");
    assert_eq!(desk.eval("", code), "true");
}

#[test]
fn a_folder_of_version_2_loads_and_resumes_in_its_dimension() {
    let desk = Desk::new("plan(graph{1--2--3--4--5--1}, dim = 1)");
    copy_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/expansion-2"), &desk.path("d"));
    let code =
        "let p = load(\"d\"); p == circuit_poly(support(p), dim = 1) and in_ideal(p) and not in_ideal(p, dim = 2)";
    assert_eq!(desk.eval("", code), "true");
    fs::remove_file(&desk.slices("d")[1]).unwrap();
    assert!(desk.expand("--out d").out.contains("zero at 3 random point sets on a line"));
    assert_eq!(desk.eval("", code), "true");
}

#[test]
fn a_folder_of_version_3_loads_and_resumes_on_its_labels() {
    let desk = Desk::new("K4(0, 2^32, 'a', 'c d') cres K4(0, 'a', 'b', 'c d') on 0--'a'");
    copy_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/expansion-3"), &desk.path("d"));
    let code = "load(\"d\") == circuit_poly(graph{0--(2^32)--'a'--'b'--0, 0--'c d'--'a', (2^32)--'c d'--'b'})";
    assert_eq!(desk.eval("", code), "true");
    fs::remove_file(&desk.slices("d")[1]).unwrap();
    desk.expand("--out d");
    assert_eq!(desk.eval("", code), "true");
}

#[test]
fn a_job_with_a_graded_ranking_is_recognised_and_cut_alike() {
    let (desk, fixture) = (Desk::new("from_graph6(\"F?~v_\")"), "tests/fixtures/expansion-1-graded");
    copy_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join(fixture), &desk.path("d"));
    assert!(desk.expand("--out d --dry-run").out.contains("151 of 151 slices"));
    desk.expand("--out e --part 100000/100000");
    let manifest = |folder: &str| fs::read_to_string(desk.path(folder).join("job.json")).unwrap().trim().to_owned();
    assert!(manifest("d") == manifest("e"));
}

#[test]
fn a_circuit_beside_a_large_factor_is_sliced_from_its_graph_under_any_labels() {
    let labels = "{1: 'z', 2: 3, 3: 'a', 4: 9, 5: 0, 6: 11, 7: 5}";
    let desk = Desk::new(&format!("plan(relabel(from_graph6(args[0]), {labels}), dim = number(args[1]))"));
    for (at, circuit) in ["FsXXw 2", "FqMZW 2", "FqK}W 2", "F_}rg 2", "FFzvw 3", "FU~vo 3"].iter().enumerate() {
        let part = desk.expand(&format!("{circuit} --out d{at} --part 20000/20000 --max-memory 1G --verbose"));
        assert!(part.err.contains("slices of a norm together"), "{}", part.err);
        assert!(!desk.slices(&format!("d{at}")).is_empty() && part.out.contains(" 0 finished before"), "{circuit}");
    }
}

#[test]
fn a_circuit_in_space_is_sliced_and_its_folder_serves_no_other_dimension() {
    let tree = "K5(1,2,3,5,6) cres K5(1,3,4,5,6) on 1--3";
    let desk = Desk::new(tree);
    assert!(desk.expand("--out d").out.contains("point sets in space"));
    assert!(desk.eval("", &format!("verify(load(\"d\")) and load(\"d\") == poly({tree})")).ends_with("true"));
    fs::write(desk.path("job.crt"), format!("leaf(poly({tree}))")).unwrap();
    refused(&desk.try_expand("--out d"), "a different job");
    fs::write(desk.path("job.crt"), "cone(wheel(4))").unwrap();
    refused(&desk.try_expand("--out e"), "`plan(g, dim = 3)`");
}

#[test]
fn what_cannot_be_done_is_refused_before_anything_is_written() {
    for (script, words) in [
        ("wheel(9)", "far too many for the"),
        ("plan(wheel(9))", "far too many for the"),
        ("complete(5)", "no circuit"),
        ("let t = K4(1,2,3,4)", "expected a tree or a circuit to expand, found nothing"),
        ("1\npoly(K4(1,2,3,4))", "job.crt:2:1"),
    ] {
        let desk = Desk::new(script);
        refused(&desk.try_expand("--out d"), words);
        assert!(!desk.path("d").exists());
    }
    let desk = Desk::new("wheel(6)");
    refused(&desk.try_expand("--out job.crt"), "not a directory");
    for options in ["--part 0/3", "--part 4/3", "--part 3", "--slurm 0", "--slurm 2 --part 1/2"] {
        assert_eq!(desk.try_expand(&format!("--out d {options}")).status, Some(2), "{options}");
    }
    assert!(desk.expand("--out d --dry-run").out.contains("e9 terms") && !desk.path("d").exists());
}

#[test]
fn a_coefficient_is_found_on_disk() {
    let desk = Desk::new("wheel(4)");
    desk.expand("--out d");
    let code = "let [p, q] = [load('d'), circuit_poly(wheel(4))]; let some = monomials(q)[[17 * i for i in 0..49]]
        all(some + [x[1,2]^8, x[1,2], x, 1, x[1,2]^4 * x[2,3]^4], m => coefficient(p, m) == coefficient(q, m))";
    assert_eq!(desk.eval("", code), "true");
}
