//! Scenes: GL calls that a person can write, in RON. docs/formats.md describes the language.

mod compile;
mod data;
#[cfg(unix)]
pub mod dump;
mod folder;
mod header;
mod helper;
mod lexical;
mod lines;
mod names;
mod painting;
mod pattern;
mod scope;
mod skip;
mod statement;
mod syntax;

use std::fmt;

use compile::Compiler;
pub use folder::{Access, Folder};
use header::{Fields, Window};
pub use helper::panel;
pub use statement::{Clock, Operand, Statement, Template};
use syntax::Fault;

use crate::text::printable;

/// The names and sources of the scenes in roms-free/scenes.
pub const BUILTIN: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/scenes.rs"));

const VERSION: u32 = 1;
pub const MAX_BYTES: u64 = 256 << 20;
const MAX_FRAMES: u32 = 1_000_000;
/// The most statements in one list.
const MAX_STATEMENTS: usize = 1 << 22;

pub struct Scene {
    pub name: String,
    pub about: String,
    /// The id of a machine that shows what it is about, or nothing.
    pub shown_on: String,
    pub script: Script,
}

pub enum Script {
    /// One context and one drawable, which the scene's fields describe.
    Loop { window: Window, setup: Vec<Statement>, draw: Vec<Statement>, frames: u32 },
    /// Each frame's own steps, which make their own contexts and drawables, as a capture's do.
    Steps(Vec<Box<[Statement]>>),
}

impl Scene {
    pub fn parse(source: &str, folder: &Folder) -> Result<Self, SceneError> {
        Self::compile(source, folder).map_err(|fault| SceneError::new(source, &fault))
    }

    fn compile<'s>(source: &'s str, folder: &Folder) -> syntax::Result<'s, Self> {
        let fields = Fields::parse(source)?;
        let definitions = fields.value("define")?;
        let compiler = Compiler::new(source, definitions.as_ref(), folder)?;
        let script = match fields.steps()? {
            Some(steps) => Script::Steps(compiler.frames(steps)?),
            None => Script::Loop {
                window: fields.window()?,
                frames: fields.value("frames")?.map_or(Ok(1), |frames| frames.whole(1, MAX_FRAMES))?,
                setup: fields.place("setup").map_or(Ok(Vec::new()), |setup| compiler.list(setup))?,
                draw: compiler.list(fields.draw()?)?,
            },
        };
        Ok(Self {
            name: fields.text("name")?,
            about: fields.text("about")?,
            shown_on: fields.text("shown_on")?,
            script,
        })
    }

    pub fn frames(&self) -> u32 {
        match &self.script {
            Script::Loop { frames, .. } => *frames,
            Script::Steps(frames) => frames.len() as u32,
        }
    }
}

/// What is wrong with a scene, and where. The caller names the file.
#[derive(Debug, thiserror::Error)]
pub struct SceneError {
    line: usize,
    column: usize,
    message: String,
    /// The source just before and from that place.
    excerpt: [String; 2],
}

impl SceneError {
    fn new(source: &str, fault: &Fault<'_>) -> Self {
        const CONTEXT: usize = 60;
        const MAX_MESSAGE: usize = 400;
        let (before, after) = source.split_at(fault.at.as_ptr().addr() - source.as_ptr().addr());
        let start = before.rsplit('\n').next().unwrap_or(before);
        let column = start.chars().count();
        let lead: String = start.chars().skip(column.saturating_sub(CONTEXT)).collect();
        let rest: String = after.chars().take_while(|&character| character != '\n').take(CONTEXT).collect();
        Self {
            line: before.bytes().filter(|&byte| byte == b'\n').count() + 1,
            column: column + 1,
            message: printable(&fault.message.chars().take(MAX_MESSAGE).collect::<String>()),
            excerpt: [lead.trim_start(), &rest].map(|part| printable(&part.replace('\t', " "))),
        }
    }
}

impl fmt::Display for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, column, message, excerpt: [lead, rest] } = self;
        write!(f, "{line}:{column}: {message}\n    {lead}{rest}\n    {:1$}^", "", lead.chars().count())
    }
}
