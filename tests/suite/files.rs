//! `save`, and what it leaves on the disk.

use crate::{fails_with, prints};

#[test]
fn save_takes_trees_and_other_values_and_a_failure_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.json");
    assert_eq!(prints(&format!("save(K4(1,2,3,4), {path:?}); print(load({path:?}) == poly(K4(1,2,3,4)))")), "true");
    prints(&format!("save((x + 1/2)^2, {path:?}, \"latex\")"));
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "x^{2} +\nx +\n\\frac{1}{4}\n");
    prints(&format!("save([1--2, 3], {path:?})"));
    fails_with(&format!("save(x, {path:?}, \"wdx\")"), "only read");
    fails_with(&format!("save(x, {path:?}, \"mapel\")"), "did you mean `maple`");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "[[1, 2], 3]\n");
}

#[test]
fn the_next_save_removes_what_a_killed_one_left() {
    let folder = tempfile::tempdir().unwrap();
    let save = |code: &str| {
        let mut command = crate::crt();
        command.current_dir(&folder).args(["-e", code]);
        command
    };
    let files = || std::fs::read_dir(&folder).unwrap().map(Result::unwrap);
    let is_hidden = |file: &std::fs::DirEntry| file.file_name().to_string_lossy().starts_with('.');
    let is_writing = || files().any(|file| is_hidden(&file) && file.metadata().is_ok_and(|facts| facts.len() > 0));
    let caught = (0..50).any(|_| {
        let mut child = save("save(circuit_poly(wheel(5)), 'large.txt')").spawn().unwrap();
        while !is_writing() && child.try_wait().unwrap().is_none() {}
        child.kill().and_then(|()| child.wait()).unwrap();
        is_writing()
    });
    assert!(caught && save("save(x, 'small.txt')").status().unwrap().success());
    assert_eq!(files().filter(is_hidden).count(), 0);
}

#[test]
fn no_script_replaces_itself_or_its_imports() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    std::fs::create_dir(path("lib")).unwrap();
    let files = [
        ("main.crt", "import 'lib/tools.crt'; write(args[0])"),
        ("lib/tools.crt", "import 'deep.tex'; fn write(path) { par_map([1, 2], _ => writer(path)) }"),
        ("lib/deep.tex", "fn writer(path) { if 'tex' in path { draw(wheel(3), path) } else { save(x, path) } }"),
    ];
    for (name, text) in files {
        std::fs::write(path(name), text).unwrap();
    }
    let write = |target: &str| crate::run(crate::crt().current_dir(&folder).args(["main.crt", target]));
    for target in ["main.crt", "lib/../main.crt", path("main.crt").to_str().unwrap()] {
        crate::refused(&write(target), "would replace the running script");
    }
    for target in ["lib/tools.crt", "./lib/deep.tex"] {
        crate::refused(&write(target), "would replace a script that has been imported");
    }
    #[cfg(target_os = "linux")]
    {
        std::os::unix::fs::symlink("main.crt", path("link.crt")).unwrap();
        crate::refused(&write("link.crt"), "the running script");
        let input = std::fs::File::open(path("main.crt")).unwrap();
        let redirected = crate::run(crate::crt().current_dir(&folder).args(["-", "main.crt"]).stdin(input));
        crate::refused(&redirected, "the running script");
    }
    assert_eq!([write("other.crt").status, write("other.crt").status], [Some(0); 2]);
    assert!(files.iter().all(|(name, text)| std::fs::read_to_string(path(name)).unwrap() == *text));
}
