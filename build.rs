//! Finds the instructions that FLINT was compiled to use, so that the program can refuse a
//! processor that lacks them. They depend on the environment of the build: `cargo install --git`
//! does not read `.cargo/config.toml`.

use std::path::Path;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let macros = match env::var("CARGO_CFG_TARGET_ARCH").as_deref() {
        Ok("x86_64") => flint_macros().expect("FLINT's configuration cannot be read"),
        _ => Vec::new(),
    };
    if macros.iter().any(|name| name == "ADX") && env::var_os("HIDADB_NATIVE").is_none() {
        println!(
            "cargo::warning=FLINT was built for this processor, so hidadb may refuse older ones. \
             For every processor with AVX2, run `cargo clean --release -p flint3-sys` and build \
             again with build_alias=x86_64v3-pc-linux-gnu in the environment."
        );
    }
    println!("cargo::rustc-env=FLINT_COMPILER_MACROS={}", macros.join(" "));
}

/// Each NAME for which the C compiler defined `__NAME__` while it compiled FLINT.
fn flint_macros() -> Option<Vec<String>> {
    let headers = env::var("DEP_FLINT_INCLUDE_DIR").ok()?;
    let read = |path: &str| fs::read_to_string(Path::new(&headers).join(path)).ok();
    // A FLINT from the system has no Makefile, and was built for the machines of that system.
    let Some(makefile) = read("../flint/Makefile") else { return Some(Vec::new()) };
    let flags = makefile.lines().find_map(|line| line.strip_prefix("_CFLAGS:="))?;
    let mut compiler = cc::Build::new().cargo_metadata(false).get_compiler().to_command();
    compiler.args(flags.split_whitespace().filter(|flag| flag.starts_with("-m")));
    let output = compiler.args(["-dM", "-E", "-x", "c", "/dev/null"]).output().ok()?;
    let definitions = String::from_utf8(output.stdout).ok().filter(|_| output.status.success())?;
    let name = |line: &str| Some(line.strip_prefix("#define __")?.strip_suffix("__ 1")?.to_owned());
    let mut macros: Vec<_> = definitions.lines().filter_map(name).collect();
    if read("flint/flint-config.h")?.contains("#define FLINT_HAVE_ASSEMBLY_x86_64_adx") {
        macros.extend(["ADX", "BMI2"].map(String::from));
    }
    macros.sort();
    Some(macros)
}
