//! The structure that docs/architecture.md promises of `src/`, and that the tools have no circular
//! imports either.

use bigmul_c_tests::root;
use std::{
    collections::{BTreeMap, BTreeSet},
    fmt::Debug,
    fs,
    path::Path,
};

/// From the bottom up.
const LAYERS: &str = "error limb os settings memory parallel arch nat multiplier request tuning \
                      compose transform algorithm plan workspace ops api ffi drop_in internals";

/// A module's place from the bottom. The kernels' crossovers lie below all, so `arch` may use them.
fn layer(module: &[String]) -> usize {
    if module == ["tuning", "kernels"] {
        return 0;
    }
    1 + LAYERS.split_whitespace().position(|layer| layer == module[0]).unwrap()
}

/// The folder of each crate beside the library. Its root is `lib.rs` or `main.rs`.
const OTHER_CRATES: [&str; 10] = [
    "bench/src",
    "bench/src/bin/plot",
    "bench/src/bin/tune",
    "c-tests/src",
    "c-tests/tests/drop_in",
    "c-tests/tests/harness",
    "c-tests/tests/languages",
    "fuzz/src",
    "launcher/src",
    "preload/src",
];

type Modules = BTreeMap<Vec<String>, String>;

/// The code of each module of the library by its path, without the root.
fn modules() -> Modules {
    let mut modules = modules_in("src");
    modules.remove(&Vec::new());
    modules
}

/// The code of each module of a crate by its path, without comments and tests.
fn modules_in(dir: &str) -> Modules {
    fn visit(dir: &Path, module: &[String], found: &mut Modules) {
        for path in fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let own = if ["mod", "lib", "main"].contains(&name) {
                module.to_vec()
            } else {
                [module, &[name.into()]].concat()
            };
            if ["tests", "testing", "bin"].contains(&name) {
                continue;
            } else if path.is_dir() {
                visit(&path, &own, found);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                let text = fs::read_to_string(&path).unwrap();
                let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
                found.insert(
                    own,
                    code.map(|line| line.split("//").next().unwrap()).collect::<Vec<_>>().join(" "),
                );
            }
        }
    }
    let mut found = BTreeMap::new();
    visit(&root().join(dir), &[], &mut found);
    found
}

/// Every path that starts with `crate` or `super`, made absolute, with braces multiplied out.
fn paths(module: &[String], code: &str) -> Vec<Vec<String>> {
    let spaced =
        code.replace("::", " : ").replace('{', " { ").replace('}', " } ").replace(',', " , ");
    let mut words = spaced
        .split(|c: char| !c.is_alphanumeric() && !"_:{},".contains(c))
        .filter(|word| !word.is_empty());
    let (mut found, mut path, mut open, mut after_colon) = (vec![], vec![], vec![], false);
    for word in words.by_ref() {
        match word {
            "crate" if !after_colon => path = vec![String::new()],
            "super" if path.is_empty() || !after_colon => {
                path = [&[String::new()], &module[..module.len() - 1]].concat()
            }
            _ if path.is_empty() => {}
            ":" => {}
            "super" => _ = path.pop(),
            "{" if after_colon => open.push(path.clone()),
            "," | "}" if !open.is_empty() => {
                found.push(path[1..].to_vec());
                path = if word == "," { open.last().cloned() } else { open.pop() }.unwrap();
            }
            _ if after_colon || !open.is_empty() => path.push(word.into()),
            _ => found.push(std::mem::take(&mut path)[1..].to_vec()),
        }
        after_colon = word == ":";
    }
    found
}

/// As [`paths`], and also those that start with the name of one of the module's children.
fn paths_with_children(modules: &Modules, module: &[String], code: &str) -> Vec<Vec<String>> {
    let mut code = format!("{code} end");
    for child in
        modules.keys().filter(|path| path.len() == module.len() + 1 && path.starts_with(module))
    {
        for before in [" ", "(", "[", "&", "<", "!", "*"] {
            let absolute = format!("{before} _ crate::{}::", child.join("::"));
            code = code.replace(&format!("{before}{}::", child[module.len()]), &absolute);
        }
    }
    paths(module, &code)
}

fn is_re_export(statement: &str) -> bool {
    ["pub use ", "pub(crate) use ", "pub(super) use "].iter().any(|start| statement.contains(start))
}

/// The module that defines what a path names. A re-export must not hide a circle.
fn definer<'a>(modules: &'a Modules, path: &[String]) -> &'a [String] {
    let (module, code) =
        (0..=path.len()).rev().find_map(|len| modules.get_key_value(&path[..len])).unwrap();
    let Some(name) = path.get(module.len()) else { return module };
    let re_exports = code.split(';').filter(|statement| is_re_export(statement));
    let mut sources =
        re_exports.flat_map(|statement| paths_with_children(modules, module, statement));
    sources
        .find(|source| source.last() == Some(name))
        .map_or(module, |source| definer(modules, &source))
}

fn assert_no_circle<M: Clone + Debug + Ord>(dir: &str, mut uses: BTreeMap<M, BTreeSet<M>>) {
    // Peeling off the modules that use no remaining one leaves exactly those that lead to a circle.
    while let Some(free) = uses
        .iter()
        .find(|(_, used)| used.iter().all(|used| !uses.contains_key(used)))
        .map(|(module, _)| module.clone())
    {
        uses.remove(&free);
    }
    assert!(uses.is_empty(), "in {dir}, these lead to a circle: {uses:?}");
}

#[test]
fn each_layer_uses_only_those_below_it_and_no_imports_run_in_a_circle() {
    let modules = modules();
    let mut uses: BTreeMap<&[String], BTreeSet<&[String]>> = BTreeMap::new();
    for (module, code) in &modules {
        for path in paths(module, code) {
            let Some((used, _)) =
                (1..=path.len()).rev().find_map(|len| modules.get_key_value(&path[..len]))
            else {
                continue;
            };
            assert!(layer(used) <= layer(module), "{module:?} uses {used:?}");
            // A folder's own file only gathers what is in the folder.
            if !module.starts_with(used) {
                uses.entry(module).or_default().insert(used);
            }
        }
    }
    assert!(uses.len() > 100, "the imports were not found");
    assert_no_circle("src", uses);
}

#[test]
fn no_imports_run_in_a_circle_in_the_other_crates() {
    let mut count = 0;
    for dir in OTHER_CRATES {
        let modules = modules_in(dir);
        let mut uses: BTreeMap<&[String], BTreeSet<&[String]>> = BTreeMap::new();
        for (module, code) in &modules {
            // A module does not depend on what it only passes on.
            let code: Vec<_> = code.split(';').filter(|part| !is_re_export(part)).collect();
            for path in paths_with_children(&modules, module, &code.join(";")) {
                let used = definer(&modules, &path);
                let is_bare_ancestor = module.starts_with(&path);
                if used != module && !is_bare_ancestor {
                    uses.entry(module).or_default().insert(used);
                }
            }
        }
        count += uses.len();
        assert_no_circle(dir, uses);
    }
    assert!(count > 40, "the imports were not found");
}

/// A module is a `.c` file with its header.
#[test]
fn no_includes_run_in_a_circle_in_the_benchmark() {
    let mut uses: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for path in fs::read_dir(root().join("bench/c")).unwrap().map(|entry| entry.unwrap().path()) {
        let module = path.file_stem().unwrap().to_str().unwrap();
        let text = fs::read_to_string(&path).unwrap();
        let headers =
            text.lines().filter_map(|line| line.strip_prefix("#include \"")?.split_once(".h\""));
        let used = headers.map(|(used, _)| used.to_owned()).filter(|used| used != module);
        uses.entry(module.to_owned()).or_default().extend(used);
    }
    assert!(uses.values().flatten().count() > 100, "the includes were not found");
    assert_no_circle("bench/c", uses);
}

#[test]
fn only_os_calls_the_system_and_only_arch_knows_the_cpu() {
    for (module, code) in modules() {
        let calls = code
            .split("libc::")
            .skip(1)
            .any(|rest| !rest.starts_with(['{']) && !rest.starts_with("c_"));
        assert!(module[0] == "os" || !calls, "{module:?} uses libc");
        let knows_the_cpu = code.contains("target_arch") || code.contains("asm!");
        // Its assembly is empty, and `arch` is built on it.
        let is_freeze = module == ["memory", "freeze"];
        assert!(
            module[0] == "arch" || is_freeze || !knows_the_cpu,
            "{module:?} depends on the CPU"
        );
    }
}
