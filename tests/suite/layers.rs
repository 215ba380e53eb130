//! The source's imports point down, and the files of a folder do not import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The folders of `src`, from the top down.
const LAYERS: &str = "api cli lang formats expand distance plan tree cache cayley rigidity graph resultant matrix factor poly \
    univariate numeric groebner modular vertex base";

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The code of each file in `folder` by its module's path, without comments or tests.
fn modules(folder: &Path, found: &mut BTreeMap<Vec<String>, String>) {
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            modules(&path, found);
        } else if !["tests.rs", "testing.rs"].iter().any(|name| path.ends_with(name)) {
            let text = std::fs::read_to_string(&path).unwrap().replace('\r', "");
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let stem = path.strip_prefix(source()).unwrap().with_extension("");
            let module = stem.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod");
            found.insert(
                module.collect(),
                lines.filter(|line| !line.trim().starts_with("//")).collect::<Vec<_>>().join(" "),
            );
        }
    }
}

/// Every path in `code` that starts at `crate` or `super`, made absolute. A group in braces gives one for each member.
fn paths(module: &[String], code: &str) -> Vec<Vec<String>> {
    let (mut found, mut groups, mut path) = (Vec::new(), Vec::<Vec<String>>::new(), None::<Vec<String>>);
    let spaced = code.replace("::{", " ⟦ ").replace("::", " ∷ ");
    let spaced: String = spaced
        .chars()
        .flat_map(|c| if c.is_alphanumeric() || c == '_' { vec![c] } else { vec![' ', c, ' '] })
        .collect();
    let tokens: Vec<&str> = spaced.split_whitespace().collect();
    for (at, &token) in tokens.iter().enumerate() {
        let goes_on = matches!(tokens.get(at + 1), Some(&"∷" | &"⟦"));
        match (token, &mut path) {
            ("crate", None) if goes_on => path = Some(Vec::new()),
            ("super", None) if goes_on => path = Some(module[..module.len() - 1].to_vec()),
            ("super", Some(path)) => drop(path.pop()),
            ("∷", _) => {}
            ("⟦", Some(path)) => groups.push(path.clone()),
            (",", _) => path = groups.last().cloned(),
            ("}", _) => (path, _) = (None, groups.pop()),
            (name, Some(known)) => {
                known.push(name.to_owned());
                found.extend(path.take_if(|_| !goes_on));
            }
            _ => {}
        }
    }
    found
}

/// For each module, the paths that it names.
fn imports() -> BTreeMap<Vec<String>, Vec<Vec<String>>> {
    let mut found = BTreeMap::new();
    LAYERS.split_whitespace().for_each(|layer| modules(&source().join(layer), &mut found));
    found.iter().map(|(module, code)| (module.clone(), paths(module, code))).collect()
}

#[test]
fn paths_are_read_from_groups_and_from_expressions() {
    let found =
        paths(&["a".into(), "b".into()], "use crate::c::{d::E, F}; fn g(h: H, i: I) { super::j::k(crate::l::m) }");
    assert_eq!(found.iter().map(|path| path.join("/")).collect::<Vec<_>>(), ["c/d/E", "c/F", "a/j/k", "l/m"]);
}

#[test]
fn a_folder_uses_only_those_below_it() {
    let layers: Vec<&str> = LAYERS.split_whitespace().collect();
    let folders = source().read_dir().unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), layers.len());
    let depth = |path: &[String]| layers.iter().position(|layer| *layer == path[0]);
    for (module, paths) in imports() {
        for path in paths {
            assert!(depth(&path) >= depth(&module), "{} uses {}", module.join("::"), path.join("::"));
        }
    }
}

#[test]
fn the_files_of_a_folder_form_no_circle() {
    // The language's values hold functions, which hold syntax and are run by the evaluator: that circle is its nature.
    let imports: BTreeMap<_, _> = imports().into_iter().filter(|(module, _)| module[0] != "lang").collect();
    let mut uses: BTreeMap<&[String], BTreeSet<&[String]>> = BTreeMap::new();
    for (module, paths) in &imports {
        for path in paths {
            // The two part at some folder. Each then stands for the file or the subfolder that holds it.
            let shared = module.iter().zip(path).take_while(|(a, b)| a == b).count();
            if shared < module.len().min(path.len()) && imports.contains_key(&path[..=shared]) {
                uses.entry(&module[..=shared]).or_default().insert(&path[..=shared]);
            }
        }
    }
    while let Some(&free) = uses.keys().find(|user| !uses[*user].iter().any(|used| uses.contains_key(used))) {
        uses.remove(free);
    }
    assert!(uses.is_empty(), "these lead into a circle: {:?}", uses.keys());
}
