//! Reading a capture a step at a time, in bounded memory. Nothing in the file is trusted.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use serde::de::DeserializeOwned;

use super::block::{self, Kind, RecordBlocks};
use super::expand::{self, Stream};
use super::record::{code, tag, take};
use super::{CaptureError, data, mesh};
use crate::formats::read_at::ReadAt;
use crate::formats::step::Step;
use crate::gl::call::{Argument, Data, Signature};
use crate::pipe::Event;
use crate::pixel;
use crate::text::printable;

/// More than any call has.
const MAX_ARGUMENTS: usize = 16;
const MAX_NAMES: usize = 1 << 12;
/// Expanded data blocks are kept for their next use until they add up to this.
const CACHE_BYTES: usize = 32 << 20;

type Result<T> = std::result::Result<T, CaptureError>;

pub struct Reader {
    blocks: Blocks,
    /// The expanded block, and how much of it has been read.
    records: Vec<u8>,
    used: usize,
    /// By code, from [`code::FIRST_CALL`].
    signatures: Vec<&'static Signature>,
    operands: Operands,
    bytes_decoded: u64,
}

impl Reader {
    pub(super) fn new(file: Arc<dyn ReadAt>, end: u64) -> Result<Self> {
        let walk = RecordBlocks::new(file, end);
        let blocks =
            Blocks { stream: Stream::new(&walk)?, walk, cache: HashMap::new(), cached_bytes: 0, data_bytes: 0 };
        Ok(Self {
            blocks,
            records: Vec::new(),
            used: 0,
            signatures: Vec::new(),
            operands: Operands::default(),
            bytes_decoded: 0,
        })
    }

    /// `None` at the end of the file's sound part.
    pub fn step(&mut self) -> Result<Option<Step>> {
        loop {
            if self.used < self.records.len() {
                if let Some(step) = self.record()? {
                    return Ok(Some(step));
                }
            } else if self.blocks.expand_next(&mut self.records)? {
                self.used = 0;
            } else {
                return Ok(None);
            }
        }
    }

    /// Roughly the memory that all the steps so far would take together.
    pub fn bytes_decoded(&self) -> u64 {
        self.bytes_decoded + self.blocks.data_bytes
    }

    /// `None` for a record that only names a call.
    fn record(&mut self) -> Result<Option<Step>> {
        let rest = &mut &self.records[self.used..];
        let step = match take(rest)? {
            code::EVENT => Some(Step::Event(event(take(rest)?)?)),
            code::CONTEXT => Some(Step::Context(take(rest)?)),
            code::MESH => Some(Step::Mesh(mesh::read(rest)?)),
            code::END_FRAME => Some(Step::EndFrame(take(rest)?)),
            code::NAME if self.signatures.len() < MAX_NAMES => {
                let name: &str = take(rest)?;
                let unknown = || CaptureError::UnknownCall(name.chars().take(80).collect());
                self.signatures.push(Signature::named(name).filter(|found| found.name == name).ok_or_else(unknown)?);
                None
            }
            code => {
                let signature = self.signatures.get(code.wrapping_sub(code::FIRST_CALL) as usize);
                let signature =
                    signature.ok_or_else(|| CaptureError::damaged(format_args!("unknown record {code}")))?;
                self.operands.read(rest, &mut self.blocks)?;
                Some(self.operands.build(signature)?)
            }
        };
        let used = self.records.len() - rest.len();
        // A value grows to at most four times its stored size.
        self.bytes_decoded += (size_of::<Step>() + 4 * (used - self.used)) as u64;
        self.used = used;
        Ok(step)
    }
}

fn event(text: &str) -> Result<Event> {
    ron::from_str(text)
        .map_err(|error| CaptureError::damaged(format_args!("{:.200}", printable(&error.code.to_string()))))
}

/// The file, a block at a time.
struct Blocks {
    walk: RecordBlocks,
    stream: Stream,
    cache: HashMap<u64, Data>,
    cached_bytes: usize,
    /// Of all the data blocks that have been expanded.
    data_bytes: u64,
}

impl Blocks {
    /// Replaces `records` with the next block of them, if there is one.
    fn expand_next(&mut self, records: &mut Vec<u8>) -> Result<bool> {
        let Some(offset) = self.walk.advance()? else { return Ok(false) };
        self.stream.expand(&*self.walk.file, offset, records).map(|()| true)
    }

    fn data(&mut self, offset: u64) -> Result<Data> {
        if let Some(data) = self.cache.get(&offset) {
            return Ok(data.clone());
        }
        let file = &*self.walk.file;
        let kind = if offset < self.walk.next { block::peek(file, offset)?.0.kind } else { Kind::End };
        if !matches!(kind, Kind::Data | Kind::Planes) {
            return Err(CaptureError::damaged(format_args!("no data block starts at byte {offset}")));
        }
        let mut bytes = Vec::new();
        expand::data(file, offset, &mut bytes)?;
        // Sharing the bytes copies them, by an allocation that cannot fail gently.
        let mut room = pixel::reserve::<u8>(bytes.len()).map_err(|_| CaptureError::OutOfMemory(bytes.len()))?;
        if kind == Kind::Planes {
            room.resize(bytes.len(), 0);
            data::from_planes(&bytes, &mut room);
            std::mem::swap(&mut bytes, &mut room);
        }
        drop(room);
        self.data_bytes += bytes.len() as u64;
        self.cached_bytes += bytes.len();
        if self.cached_bytes > CACHE_BYTES {
            self.cache.clear();
            self.cached_bytes = bytes.len();
        }
        Ok(self.cache.entry(offset).or_insert(bytes.into()).clone())
    }
}

/// One call's arguments. Their lists share vectors that are used again for every call.
#[derive(Default)]
struct Operands {
    operands: Vec<Operand>,
    integers: Vec<u32>,
    floats: Vec<f32>,
    doubles: Vec<f64>,
}

enum Operand {
    Number(f64),
    Integers(Range<usize>),
    Floats(Range<usize>),
    Doubles(Range<usize>),
    Data(Data),
}

impl Operands {
    fn read(&mut self, rest: &mut &[u8], blocks: &mut Blocks) -> Result<()> {
        self.operands.clear();
        self.integers.clear();
        self.floats.clear();
        self.doubles.clear();
        while self.operands.len() < MAX_ARGUMENTS {
            self.operands.push(match take(rest)? {
                tag::END => return Ok(()),
                tag::INTEGER => Operand::Number(take::<i64>(rest)? as f64),
                tag::FLOAT => Operand::Number(take::<f32>(rest)?.into()),
                tag::DOUBLE => Operand::Number(take(rest)?),
                tag::INTEGERS => Operand::Integers(take_list(rest, &mut self.integers)?),
                tag::FLOATS => Operand::Floats(take_list(rest, &mut self.floats)?),
                tag::DOUBLES => Operand::Doubles(take_list(rest, &mut self.doubles)?),
                tag::NULL => Operand::Data(Data::NULL),
                tag::BYTES => Operand::Data(Data::new(take::<&[u8]>(rest)?)),
                tag::STORED => Operand::Data(blocks.data(take(rest)?)?),
                tag => return Err(CaptureError::damaged(format_args!("unknown kind of argument {tag}"))),
            });
        }
        Err(CaptureError::damaged("a call has too many arguments"))
    }

    fn build(&self, signature: &Signature) -> Result<Step> {
        let mut arguments = [Argument::Number(0.0); MAX_ARGUMENTS];
        for (argument, operand) in arguments.iter_mut().zip(&self.operands) {
            *argument = match operand {
                Operand::Number(number) => Argument::Number(*number),
                Operand::Integers(range) => Argument::Integers(&self.integers[range.clone()]),
                Operand::Floats(range) => Argument::Floats(&self.floats[range.clone()]),
                Operand::Doubles(range) => Argument::Doubles(&self.doubles[range.clone()]),
                Operand::Data(data) => Argument::Data(data),
            };
        }
        signature.build(&arguments[..self.operands.len()]).map(Step::Call).map_err(CaptureError::damaged)
    }
}

/// Appends a counted list to `values`, and says where it lies. A false count runs into the end of the block.
fn take_list<T: DeserializeOwned>(rest: &mut &[u8], values: &mut Vec<T>) -> Result<Range<usize>> {
    let start = values.len();
    for _ in 0..take::<u32>(rest)? {
        values.push(take(rest)?);
    }
    Ok(start..values.len())
}
