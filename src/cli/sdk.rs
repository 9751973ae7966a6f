//! `tramline sdk`: the C library and its headers, installed apart from the system's OpenGL.

use std::fs;
use std::io::{self, Write};
use std::path::{self, Path, PathBuf};
use std::process::ExitCode;

use super::{Result, terminal};
use crate::abi::launch::{FILE_NAME, link_aliases};
use crate::formats::output;

const HEADERS: [(&str, &str); 4] = [
    ("gl.h", include_str!(concat!(env!("OUT_DIR"), "/gl.h"))),
    ("fgl.h", include_str!(concat!(env!("OUT_DIR"), "/fgl.h"))),
    ("glx.h", include_str!("../../tools/sdk/glx.h")),
    ("osmesa.h", include_str!("../../tools/sdk/osmesa.h")),
];

#[derive(clap::Args)]
pub struct Args {
    /// The folder that gets include/tramline, lib/tramline and lib/pkgconfig/tramline.pc
    prefix: PathBuf,
    /// The name of the prefix's folder for libraries
    #[arg(long, value_name = "FOLDER", default_value = "lib")]
    libdir: PathBuf,
    /// Write everything under this folder, for a package that will install it at the prefix
    #[arg(long, value_name = "FOLDER")]
    destdir: Option<PathBuf>,
}

pub fn run(args: Args, library: &'static [u8]) -> Result {
    let prefix = path::absolute(&args.prefix).map_err(|cause| format!("cannot use the prefix: {cause}"))?;
    let (include, lib) = (prefix.join("include/tramline"), prefix.join(&args.libdir));
    let description = package_description(&include, &lib.join("tramline"))?;

    let root = args.destdir.as_deref().unwrap_or(Path::new("/"));
    let [include, lib] = [include, lib].map(|folder| root.join(folder.strip_prefix("/").unwrap_or(&folder)));
    let (libraries, descriptions) = (lib.join("tramline"), lib.join("pkgconfig"));
    for (name, text) in HEADERS {
        install(&include.join("GL"), name, text.as_bytes())?;
    }
    install(&libraries, FILE_NAME, library)?;
    link_aliases(&libraries).map_err(|cause| failure(&libraries, &cause))?;
    install(&descriptions, "tramline.pc", description.as_bytes())?;

    terminal::note(format_args!("To compile against it, add {} to PKG_CONFIG_PATH.", descriptions.display()));
    Ok(ExitCode::SUCCESS)
}

fn install(folder: &Path, name: &str, contents: &[u8]) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| failure(folder, &cause))?;
    Ok(output::write(&folder.join(name), |file| file.write_all(contents))?)
}

fn failure(folder: &Path, cause: &io::Error) -> String {
    format!("cannot write in {}: {cause}", folder.display())
}

/// The pkg-config file. A program finds the library by its run path, and so needs no `tramline run`.
fn package_description(include: &Path, libraries: &Path) -> Result<String> {
    let (include, libraries) = (escape(include)?, escape(libraries)?);
    let (summary, version) = (env!("CARGO_PKG_DESCRIPTION"), env!("CARGO_PKG_VERSION"));
    Ok(format!(
        "includedir={include}\nlibdir={libraries}\n\n\
         Name: Tramline\nDescription: {summary}\nVersion: {version}\n\
         Cflags: -I${{includedir}}\nLibs: -L${{libdir}} -Wl,-rpath,${{libdir}} -ltramline\n"
    ))
}

/// A folder as pkg-config reads one. The linker and the loader give meanings to some characters that nothing can undo.
fn escape(folder: &Path) -> Result<String> {
    let text = folder.to_str().ok_or_else(|| format!("pkg-config needs {} to be UTF-8", folder.display()))?;
    if let Some(letter) = text.chars().find(|&letter| letter.is_control() || ",:$\\".contains(letter)) {
        return Err(format!("the library cannot be linked from {text:?}, as that path contains {letter:?}").into());
    }
    Ok(text.chars().map(|letter| format!("{}{letter}", if " #'\"".contains(letter) { "\\" } else { "" })).collect())
}
