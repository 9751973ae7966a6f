//! Turning steps into records, and records into blocks.

use std::collections::HashMap;
use std::io::{self, Write};

use xxhash_rust::xxh3::xxh3_128;
use zstd::zstd_safe::CParameter;

use super::block::{Header, Kind, WINDOW_LOG};
use super::record::{code, put, tag};
use super::{FIRST_BLOCK, MAGIC, VERSION, data, little_endian_host, mesh};
use crate::formats::mesh::MeshBuilder;
use crate::formats::step::Step;
use crate::gl::Call;
use crate::gl::call::Argument;
use crate::pipe::Event;

/// Zstandard's levels. Records are mostly repeats, on which a high one is still quick; images gain nothing from it.
const RECORDS_LEVEL: i32 = 9;
const FASTEST_LEVEL: i32 = 1;
/// The compressor's table has 2 to this power of entries: enough to find a record again some frames later.
const HASH_LOG: u32 = 22;
/// It tries 2 to this power of them for each match.
const SEARCH_LOG: u32 = 5;
/// Records are written out at the end of each frame, and whenever this many bytes of them have gathered.
const BLOCK_BYTES: usize = 1 << 18;
/// Where a replay sends calls until a record names a context.
const FIRST_CONTEXT: u32 = 1;
/// Shorter data stays among the records, where the compressor finds its repeats.
const STORED_BYTES: usize = 1 << 10;
/// How many data blocks are remembered, at 40 bytes each, before they are all forgotten.
const REMEMBERED: usize = 1 << 18;

pub struct Writer<W> {
    pub file: W,
    offset: u64,
    /// Those not yet in a block.
    records: Vec<u8>,
    stream: zstd::Encoder<'static, Vec<u8>>,
    data_compressor: zstd::bulk::Compressor<'static>,
    /// The offsets of data blocks, by a hash of what they hold.
    stored: HashMap<u128, u64>,
    /// The codes of the calls named so far, by the index of their signature.
    codes: Vec<Option<u32>>,
    next_code: u32,
    context: Option<u32>,
    /// The per-vertex calls since the last record.
    mesh: MeshBuilder,
}

impl<W: Write> Writer<W> {
    pub fn new(file: W, machine: &str) -> io::Result<Self> {
        let mut stream = zstd::Encoder::new(Vec::new(), RECORDS_LEVEL)?;
        stream.window_log(WINDOW_LOG)?;
        stream.set_parameter(CParameter::HashLog(HASH_LOG))?;
        // Four bytes are a float, or a colour.
        stream.set_parameter(CParameter::MinMatch(4))?;
        stream.set_parameter(CParameter::SearchLog(SEARCH_LOG))?;
        stream.long_distance_matching(true)?;
        Self::with_stream(file, machine, stream)
    }

    /// For a file that is not kept, whose size matters little.
    pub fn temporary(file: W, machine: &str) -> io::Result<Self> {
        Self::with_stream(file, machine, zstd::Encoder::new(Vec::new(), FASTEST_LEVEL)?)
    }

    fn with_stream(mut file: W, machine: &str, stream: zstd::Encoder<'static, Vec<u8>>) -> io::Result<Self> {
        little_endian_host()?;
        file.write_all(&[&MAGIC[..], &VERSION.to_le_bytes()].concat())?;
        let mut writer = Self {
            file,
            offset: FIRST_BLOCK,
            records: Vec::new(),
            stream,
            data_compressor: zstd::bulk::Compressor::new(FASTEST_LEVEL)?,
            stored: HashMap::new(),
            codes: Vec::new(),
            next_code: code::FIRST_CALL,
            context: None,
            mesh: MeshBuilder::default(),
        };
        writer.block(Kind::Machine, machine.as_bytes(), machine.len())?;
        Ok(writer)
    }

    /// Takes a step as a reader gives it.
    pub fn step(&mut self, step: &Step) -> io::Result<()> {
        let context = self.context.unwrap_or(FIRST_CONTEXT);
        match step {
            Step::Event(event) => self.event(event),
            Step::Context(context) => {
                self.select(*context);
                Ok(())
            }
            Step::Call(call) => self.call(context, call),
            Step::Mesh(mesh) => mesh.calls().try_for_each(|call| self.call(context, &call)),
            Step::EndFrame(drawable) => self.end_frame(*drawable),
        }
    }

    pub fn event(&mut self, event: &Event) -> io::Result<()> {
        self.end_mesh();
        put(&mut self.records, (code::EVENT, ron::to_string(event).map_err(io::Error::other)?));
        self.flush_if_full()
    }

    pub fn end_frame(&mut self, drawable: u32) -> io::Result<()> {
        self.end_mesh();
        put(&mut self.records, (code::END_FRAME, drawable));
        self.flush(Kind::Frame)
    }

    fn select(&mut self, context: u32) {
        if self.context.replace(context) != Some(context) {
            self.end_mesh();
            put(&mut self.records, (code::CONTEXT, context));
        }
    }

    pub fn call(&mut self, context: u32, call: &Call) -> io::Result<()> {
        self.select(context);
        let is_in_mesh = self.mesh.add(call);
        if is_in_mesh && !self.mesh.is_full() {
            return Ok(());
        }
        self.end_mesh();
        if is_in_mesh {
            return self.flush_if_full();
        }
        let code = self.code(call);
        put(&mut self.records, code);
        let mut outcome = Ok(());
        call.arguments(&mut |argument| {
            if outcome.is_ok() {
                outcome = self.argument(argument);
            }
        });
        self.records.push(tag::END);
        outcome.and_then(|()| self.flush_if_full())
    }

    fn end_mesh(&mut self) {
        self.mesh.take(|mesh| {
            put(&mut self.records, code::MESH);
            mesh::write(&mut self.records, mesh);
        });
    }

    fn code(&mut self, call: &Call) -> u32 {
        let signature = call.signature();
        if self.codes.len() <= signature.index() {
            self.codes.resize(signature.index() + 1, None);
        }
        *self.codes[signature.index()].get_or_insert_with(|| {
            put(&mut self.records, (code::NAME, signature.name));
            self.next_code += 1;
            self.next_code - 1
        })
    }

    fn argument(&mut self, argument: Argument<'_>) -> io::Result<()> {
        let records = &mut self.records;
        match argument {
            Argument::Number(number) => put_number(records, number),
            Argument::Integers(list) => put(records, (tag::INTEGERS, list)),
            Argument::Floats(list) => put_sized(records, tag::FLOATS, list),
            Argument::Doubles(list) => put_sized(records, tag::DOUBLES, list),
            Argument::Data(data) => match data.bytes() {
                None => records.push(tag::NULL),
                Some(bytes) if bytes.len() < STORED_BYTES => put_sized(records, tag::BYTES, bytes),
                Some(bytes) => {
                    let offset = self.store(bytes)?;
                    put(&mut self.records, (tag::STORED, offset));
                }
            },
        }
        Ok(())
    }

    fn store(&mut self, bytes: &[u8]) -> io::Result<u64> {
        let hash = xxh3_128(bytes);
        if let Some(&offset) = self.stored.get(&hash) {
            return Ok(offset);
        }
        if self.stored.len() == REMEMBERED {
            self.stored.clear();
        }
        let (offset, (kind, payload)) = (self.offset, data::compress(&mut self.data_compressor, bytes)?);
        self.block(kind, &payload, bytes.len())?;
        self.stored.insert(hash, offset);
        Ok(offset)
    }

    fn flush_if_full(&mut self) -> io::Result<()> {
        if self.records.len() < BLOCK_BYTES { Ok(()) } else { self.flush(Kind::Records) }
    }

    fn flush(&mut self, kind: Kind) -> io::Result<()> {
        self.stream.write_all(&self.records)?;
        self.stream.flush()?;
        let payload = std::mem::take(self.stream.get_mut());
        self.block(kind, &payload, self.records.len())?;
        self.records.clear();
        Ok(())
    }

    pub fn finish(&mut self) -> io::Result<()> {
        self.end_mesh();
        self.flush(Kind::Records)?;
        self.block(Kind::End, &[], 0)
    }

    fn block(&mut self, kind: Kind, payload: &[u8], expanded_bytes: usize) -> io::Result<()> {
        let header = Header { kind, payload_bytes: payload.len(), expanded_bytes };
        self.file.write_all(header.seal(payload)?.as_flattened())?;
        self.file.write_all(payload)?;
        self.file.flush()?;
        self.offset += header.block_bytes();
        Ok(())
    }
}

/// Uses the shortest form that keeps every bit.
fn put_number(records: &mut Vec<u8>, number: f64) {
    let keeps = |narrowed: f64| narrowed.to_bits() == number.to_bits();
    if number.abs() <= f64::from(u32::MAX) && keeps(number as i64 as f64) {
        put(records, (tag::INTEGER, number as i64));
    } else if keeps(f64::from(number as f32)) {
        put(records, (tag::FLOAT, number as f32));
    } else {
        put(records, (tag::DOUBLE, number));
    }
}

/// A list of fixed-size values, which lie in memory as they do in the file.
fn put_sized<T: bytemuck::Pod>(records: &mut Vec<u8>, tag: u8, list: &[T]) {
    put(records, (tag, list.len()));
    records.extend_from_slice(bytemuck::cast_slice(list));
}
