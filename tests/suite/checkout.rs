//! What a checkout on Windows needs.

use std::fs;
use std::path::Path;

#[test]
fn the_python_package_has_plain_copies_of_the_licences() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for name in ["LICENSE-APACHE", "LICENSE-MIT"] {
        let copy = root.join("python/licenses").join(name);
        assert!(!copy.is_symlink() && fs::read(copy).unwrap() == fs::read(root.join(name)).unwrap(), "{name}");
    }
}
