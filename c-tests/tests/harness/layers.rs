//! The structure that docs/architecture.md promises of `src/`.

use bigmul_c_tests::root;
use std::{
    collections::{BTreeMap, BTreeSet},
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

/// The code of each module by its path, without comments and tests.
fn modules() -> BTreeMap<Vec<String>, String> {
    fn visit(dir: &Path, module: &[String], found: &mut BTreeMap<Vec<String>, String>) {
        for path in fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()) {
            let name = path.file_stem().unwrap().to_str().unwrap();
            let own =
                if name == "mod" { module.to_vec() } else { [module, &[name.into()]].concat() };
            if ["tests", "testing", "lib"].contains(&name) {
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
    visit(&root().join("src"), &[], &mut found);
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
    // Peeling off the modules that use no remaining one leaves exactly those that lead to a circle.
    while let Some(free) = uses
        .iter()
        .find(|(_, used)| used.iter().all(|used| !uses.contains_key(used)))
        .map(|(&module, _)| module)
    {
        uses.remove(free);
    }
    assert_eq!(uses.keys().collect::<Vec<_>>(), Vec::<&&[String]>::new());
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
