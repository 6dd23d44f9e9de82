//! Links a FLINT that is optimised and runs on any processor of the target, by one of three routes.
//!
//! 1. flint-sys builds it. `.cargo/config.toml` has it follow the recipe `.cargo/flint.mk`.
//! 2. Cargo did not read that file, as under `cargo install --git` or for a dependency. Then flint-sys's
//!    FLINT is unoptimised or tied to this processor, so the recipe is run here on its sources.
//! 3. Without flint-sys, an installed FLINT, from 3.1 on, is linked.

use std::path::{Path, PathBuf};
use std::process::{Command, exit};
use std::{env, fs};

const RECIPE: [&str; 2] = [".cargo/flint-files.mk", ".cargo/flint.mk"];
const SITE: &str = ".cargo/config.site";
const LAYOUT: &str = "src/flint/sys/layout.c";
/// Within a registry's folder of unpacked crates.
const SOURCES: &str = "flint-sys-0.9.0/flint-3.5.0";

fn main() {
    println!("cargo::rustc-check-cfg=cfg(flint_from_flint_sys, flint_before_3_2)");
    for file in RECIPE.into_iter().chain([SITE, LAYOUT]) {
        println!("cargo::rerun-if-changed={file}");
    }
    let outcome = match env::var_os("DEP_FLINT_INCLUDE_DIR") {
        _ if env::var_os("DOCS_RS").is_some() => Ok(()),
        Some(headers) if followed_recipe(headers.as_ref()) => {
            println!("cargo::rustc-cfg=flint_from_flint_sys");
            Ok(())
        }
        Some(_) => build_by_recipe(),
        None => link_installed(),
    };
    if let Err(message) = outcome {
        eprintln!("error: {message}");
        exit(1);
    }
}

fn path_in(variable: &str) -> PathBuf {
    env::var_os(variable).unwrap_or_else(|| panic!("cargo sets {variable}")).into()
}

/// The recipe signs its work by copying itself to the end of a header, as a comment.
fn followed_recipe(headers: &Path) -> bool {
    let read = |path: &Path| fs::read_to_string(path).unwrap_or_default();
    let recipe = RECIPE.map(|file| read(file.as_ref())).concat();
    let signature: String = recipe.lines().map(|line| format!("// {line} //\n")).collect();
    !signature.is_empty() && read(&headers.join("flint-config.h")).ends_with(&signature)
}

fn build_by_recipe() -> Result<(), String> {
    let home = env::var_os("CARGO_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(env::home_dir()?.join(".cargo")));
    let registries = home.and_then(|home| fs::read_dir(home.join("registry/src")).ok());
    let mut candidates =
        registries.into_iter().flatten().flatten().map(|registry| registry.path().join(SOURCES));
    let sources = candidates.find(|sources| sources.is_dir()).ok_or(
        "flint-sys has built a FLINT that is slow or tied to this processor, and its sources were not \
         found to build another. Run `cargo clean`, and build inside a clone of findcurves; or link an \
         installed FLINT, as docs/install.md describes.",
    )?;

    let (out, gmp) = (path_in("OUT_DIR"), path_in("DEP_GMP_OUT_DIR"));
    let folder = out.join("flint");
    let failure =
        |error: std::io::Error| format!("cannot build FLINT in {}: {error}", folder.display());
    let run = |command: &mut Command| match command.current_dir(&folder).status() {
        Ok(status) if status.success() => Ok(()),
        outcome => Err(format!("building FLINT, {command:?} failed: {outcome:?}")),
    };
    // An interrupted build may have left objects of another recipe.
    _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder).map_err(failure)?;
    run(Command::new("sh")
        .arg(sources.join("configure"))
        .env("CONFIG_SITE", path_in("CARGO_MANIFEST_DIR").join(SITE))
        .args(["--disable-shared", "CFLAGS=-fPIC"])
        .args(["gmp", "mpfr"].map(|library| format!("--with-{library}={}", gmp.display()))))?;
    run(Command::new("make").arg("-j").arg(env::var("NUM_JOBS").unwrap_or("1".into())))?;

    // Under its own name the linker could take flint-sys's for it.
    fs::rename(folder.join("libflint.a"), out.join("libflint_portable.a")).map_err(failure)?;
    fs::remove_dir_all(&folder).map_err(failure)?;
    println!("cargo::rustc-link-search=native={}", out.display());
    println!("cargo::rustc-link-lib=static=flint_portable");
    Ok(())
}

fn link_installed() -> Result<(), String> {
    for variable in ["CPATH", "LIBRARY_PATH"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    let (major, minor) = installed_version().ok_or(
        "no installed FLINT was found. Install FLINT 3.1 or later with its headers, and build with \
         `scripts/with-flint.sh PREFIX cargo ...`, as docs/install.md describes.",
    )?;
    let version = format!("{major}.{minor}");
    // In 3.0, `nmod_poly_div` has a race between threads that gives wrong quotients.
    if major != 3 || minor < 1 {
        return Err(format!(
            "the installed FLINT is {version}, and findcurves needs 3.1 or a later 3.x"
        ));
    }
    if minor < 2 {
        println!("cargo::rustc-cfg=flint_before_3_2");
    }
    let check = cc::Build::new().file(LAYOUT).warnings(false).try_compile_intermediates();
    check.map_err(|error| {
        format!("findcurves does not know the structs of FLINT {version}: {error}")
    })?;
    println!("cargo::rustc-link-lib=flint");
    Ok(())
}

/// The major and minor version, from the header that the C compiler finds.
fn installed_version() -> Option<(u32, u32)> {
    let probe = path_in("OUT_DIR").join("version.c");
    let text = "#include <flint/flint.h>\n__FLINT_VERSION __FLINT_VERSION_MINOR\n";
    fs::write(&probe, text).ok()?;
    let expanded = cc::Build::new().file(probe).warnings(false).try_expand().ok()?;
    let expanded = String::from_utf8_lossy(&expanded);
    let code = expanded.lines().filter(|line| !line.starts_with('#'));
    let mut numbers = code.flat_map(str::split_whitespace).rev().map(str::parse::<u32>);
    let (minor, major) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
    Some((major, minor))
}
