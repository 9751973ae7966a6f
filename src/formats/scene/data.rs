//! Arguments that stand for client memory: numbers, Base64, patterns and image files.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::folder::Folder;
use super::painting::ImageShape;
use super::pattern::Pattern;
use super::scope::Scope;
use super::statement::{Number, Operand};
use super::syntax::{Form, Node, Result, choose};
use crate::formats::FUZZ_DIVISOR;
use crate::formats::image::Image;
use crate::gl::call::{Data, Signature};
use crate::gl::{encoding, token};
use crate::pixel::Rgba;
use crate::text::{same_name, size};

/// The most memory that a scene's images and arrays may take together.
const MAX_DATA_BYTES: u64 = 512 << 20;
/// The most work in painting them, counted as in [`Pattern::cost`]. A fuzzer must be able to paint the survey's scenes.
const MAX_PAINT: u64 = (1 << 30) / FUZZ_DIVISOR.isqrt();
const MAX_SIDE: u32 = 1 << 16;

const ARRAYS: [(&str, u32); 5] = [
    ("Bytes", token::UNSIGNED_BYTE),
    ("Shorts", token::UNSIGNED_SHORT),
    ("Ints", token::UNSIGNED_INT),
    ("Floats", token::FLOAT),
    ("Doubles", token::DOUBLE),
];
const PATTERNS: [&str; 9] = ["Ramp", "Radial", "Bands", "Checker", "Grid", "Framed", "Noise", "Mix", "Image"];

/// A call's other arguments, which say what its data must be.
pub struct Site<'a, 's> {
    pub scope: &'a Scope<'a, 's>,
    pub signature: &'static Signature,
    pub names: &'a [&'static str],
    pub arguments: &'a [&'a Node<'s>],
}

impl<'s> Site<'_, 's> {
    fn argument(&self, name: &str) -> Option<&Node<'s>> {
        Some(self.arguments[self.names.iter().position(|&own| own == name)?])
    }

    fn token(&self, name: &str, otherwise: u32) -> Result<'s, u32> {
        self.argument(name).map_or(Ok(otherwise), |node| Ok(self.scope.constant(node)? as u32))
    }

    /// What a pattern given for `parameter` has to fill. Calls with no format take bitmaps.
    fn shape(&self, parameter: &str, pattern: &Node<'s>) -> Result<'s, ImageShape> {
        let side = |name| self.argument(name).map(|node| self.scope.whole(node, 0, MAX_SIDE)).transpose();
        let size = match (parameter, side("width")?, side("height")?) {
            _ if self.signature.name == "glPolygonStipple" => [32, 32, 1],
            ("row", Some(length), _) | ("column", _, Some(length)) => [length, 1, 1],
            (_, Some(width), height) => [width, height.unwrap_or(1), side("depth")?.unwrap_or(1)],
            _ if self.argument("format").is_some() => [side("count")?.unwrap_or(1), 1, 1],
            _ => return Err(pattern.fault("this is not an image, so it needs a list of numbers")),
        };
        Ok(ImageShape {
            size,
            format: self.token("format", token::COLOR_INDEX)?,
            ty: self.token("type", token::BITMAP)?,
        })
    }
}

/// All the data of a scene. What is written once is kept once, however often its name is used.
pub struct Library<'d> {
    folder: &'d Folder,
    images: RefCell<HashMap<String, Arc<Image>>>,
    /// By its address in the source, and the type of its numbers.
    arrays: RefCell<HashMap<(usize, u32), Data>>,
    bytes: Cell<u64>,
    paint: Cell<u64>,
}

impl<'d> Library<'d> {
    pub fn new(folder: &'d Folder) -> Self {
        Self { folder, images: RefCell::default(), arrays: RefCell::default(), bytes: 0.into(), paint: 0.into() }
    }

    pub fn operand<'s>(&self, node: &Node<'s>, parameter: &str, site: &Site<'_, 's>) -> Result<'s, Operand> {
        let scope = site.scope;
        scope.enter(node, |node| {
            let name = node.term().map_or("", |(name, _)| name);
            if same_name(name, "Null") || same_name(name, "None") {
                Ok(Operand::Data(Data::NULL))
            } else if same_name(name, "Base64") {
                self.array(node, 0, || base64(&node.items::<1>("Base64(\"text\")")?[0]))
            } else if let Some(&(_, ty)) = ARRAYS.iter().find(|(array, _)| same_name(array, name)) {
                self.array(node, ty, || encode(scope, &node.items::<1>(&format!("{name}([numbers])"))?[0], ty))
            } else if node.text.starts_with('[') {
                let ty = site.token("type", token::UNSIGNED_BYTE)?;
                self.array(node, ty, || encode(scope, node, ty))
            } else {
                let shape = site.shape(parameter, node)?;
                self.painting(node, self.pattern(scope, node)?.into(), shape, shape.size)
            }
        })
    }

    /// The operands of a glTexImage for each level. As in GLU, sides go to the nearest power of two.
    pub fn mipmaps<'s>(&self, site: &Site<'_, 's>) -> Result<'s, Vec<Vec<Operand>>> {
        let Some((&node, _)) = site.arguments.split_last() else { return Ok(Vec::new()) };
        let (shape, pattern) = (site.shape("", node)?, Arc::new(self.pattern(site.scope, node)?));
        let base = shape.size.map(|side| 1_u32 << (side + side / 3).max(1).ilog2());
        let level = |level: u32| {
            let size = base.map(|side| (side >> level).max(1));
            let fixed = |number: u32| Ok(Operand::Number(Number::Fixed(number.into())));
            let operands = site.signature.parameters.iter().map(|parameter| match parameter.name {
                "level" => fixed(level),
                "border" => fixed(0),
                "width" => fixed(size[0]),
                "height" => fixed(size[1]),
                "depth" => fixed(size[2]),
                name if site.names.last() != Some(&name) => fixed(site.token(name, 0)?),
                _ => self.painting(node, pattern.clone(), ImageShape { size, ..shape }, base),
            });
            operands.collect()
        };
        (0..=base.into_iter().fold(1, u32::max).ilog2()).map(level).collect()
    }

    fn array<'s>(&self, node: &Node<'s>, ty: u32, read: impl FnOnce() -> Result<'s, Vec<u8>>) -> Result<'s, Operand> {
        let key = (node.text.as_ptr().addr(), ty);
        if !self.arrays.borrow().contains_key(&key) {
            let bytes = read()?;
            self.spend(node, bytes.len() as u64)?;
            self.arrays.borrow_mut().insert(key, bytes.into());
        }
        Ok(Operand::Data(self.arrays.borrow()[&key].clone()))
    }

    fn painting<'s>(
        &self,
        node: &Node<'s>,
        pattern: Arc<Pattern>,
        shape: ImageShape,
        base: [u32; 3],
    ) -> Result<'s, Operand> {
        self.spend(node, shape.bytes())?;
        let texels: u64 = base.into_iter().map(u64::from).product();
        self.paint.update(|paint| paint.saturating_add(texels.saturating_mul(pattern.cost(base))));
        if self.paint.get() > MAX_PAINT {
            return Err(
                node.fault(format_args!("the scene's patterns take more steps to paint than the limit of {MAX_PAINT}"))
            );
        }
        Ok(Operand::Painting(shape.painting(pattern, base)))
    }

    fn spend<'s>(&self, node: &Node<'s>, bytes: u64) -> Result<'s, ()> {
        self.bytes.update(|spent| spent.saturating_add(bytes));
        if self.bytes.get() > MAX_DATA_BYTES {
            return Err(
                node.fault(format_args!("the scene's images take more than the limit of {}", size(MAX_DATA_BYTES)))
            );
        }
        Ok(())
    }

    fn pattern<'s>(&self, scope: &Scope<'_, 's>, node: &Node<'s>) -> Result<'s, Pattern> {
        scope.enter(node, |node| {
            if node.term().is_none() {
                return color(scope, node).map(Pattern::Color);
            }
            let pattern = |node: &Node<'s>| self.pattern(scope, node);
            let along = |usage| {
                let [axis, stops] = node.items(usage)?;
                Ok((choose(axis.text, "axis", ["S", "T", "R"])?, scope.choices(stops, pattern)?))
            };
            let spaced = |usage| {
                let [count, first, second] = node.items(usage)?;
                Ok((scope.whole(count, 1, MAX_SIDE)?, Box::new([pattern(first)?, pattern(second)?])))
            };
            match node.keyword("pattern", &PATTERNS)? {
                "Ramp" => along("Ramp(axis, [stops])").map(|(axis, stops)| Pattern::Ramp(axis, stops)),
                "Bands" => along("Bands(axis, [bands])").map(|(axis, bands)| Pattern::Bands(axis, bands)),
                "Radial" => scope.choices(&node.items::<1>("Radial([stops])")?[0], pattern).map(Pattern::Radial),
                "Checker" => spaced("Checker(side, even, odd)").map(|(side, pair)| Pattern::Checker(side, pair)),
                "Grid" => spaced("Grid(pitch, lines, ground)").map(|(pitch, pair)| Pattern::Grid(pitch, pair)),
                "Framed" => spaced("Framed(width, frame, inside)").map(|(width, pair)| Pattern::Framed(width, pair)),
                "Noise" => spaced("Noise(cells, low, high)").map(|(cells, pair)| Pattern::Noise(cells, pair)),
                "Mix" => {
                    let [mask, low, high] = node.items("Mix(mask, low, high)")?;
                    Ok(Pattern::Mix(Box::new([pattern(mask)?, pattern(low)?, pattern(high)?])))
                }
                _ => scope.enter(&node.items::<1>("Image(\"file\")")?[0], |file| self.image(file)).map(Pattern::Image),
            }
        })
    }

    fn image<'s>(&self, file: &Node<'s>) -> Result<'s, Arc<Image>> {
        let name = file.string()?;
        if let Some(image) = self.images.borrow().get(name) {
            return Ok(image.clone());
        }
        let image = Arc::new(self.folder.image(name).map_err(|cause| file.fault(cause))?);
        self.spend(file, image.layout().bytes() as u64)?;
        self.images.borrow_mut().insert(name.into(), image.clone());
        Ok(image)
    }
}

fn color<'s>(scope: &Scope<'_, 's>, node: &Node<'s>) -> Result<'s, Rgba> {
    let hex = |text: &str| {
        let digits = text.strip_prefix('#')?.as_bytes().chunks(2);
        let byte = |pair: &[u8]| Some(char::from(pair[0]).to_digit(16)? * 16 + char::from(*pair.get(1)?).to_digit(16)?);
        digits.map(|pair| Some(f64::from(byte(pair)?) / 255.0)).collect::<Option<Vec<_>>>()
    };
    let components = match &node.form {
        Form::Number(grey) => vec![*grey; 3],
        Form::String(text) => hex(text).unwrap_or_default(),
        _ => scope.list(node, |component| scope.constant(component))?,
    };
    match components[..] {
        [red, green, blue] => Ok([red, green, blue, 1.0].map(|component| component as f32)),
        [red, green, blue, alpha] => Ok([red, green, blue, alpha].map(|component| component as f32)),
        _ => Err(node.fault("expected a colour, as grey, (r, g, b), (r, g, b, a) or \"#rrggbb\", or Image(\"file\")")),
    }
}

fn base64<'s>(node: &Node<'s>) -> Result<'s, Vec<u8>> {
    let text: Vec<u8> = node.string()?.bytes().filter(|byte| !byte.is_ascii_whitespace()).collect();
    BASE64_STANDARD.decode(text).map_err(|error| node.fault(format_args!("bad Base64: {error}")))
}

/// A list of numbers as an array of GL type `ty`. An integer may be signed or not, so long as it fits.
fn encode<'s>(scope: &Scope<'_, 's>, list: &Node<'s>, ty: u32) -> Result<'s, Vec<u8>> {
    let (width, mut bytes) = (element_bytes(ty), Vec::new());
    let fits = -(1 << (8 * width - 1))..1_i128 << (8 * width);
    scope.list(list, |item| {
        match (ty, scope.constant(item)?) {
            (token::FLOAT, number) => bytes.extend((number as f32).to_ne_bytes()),
            (token::DOUBLE, number) => bytes.extend(number.to_ne_bytes()),
            (_, number) if number.fract() != 0.0 || !fits.contains(&(number as i128)) => {
                return Err(item.fault(format_args!("expected a whole number that fits in {} bits", 8 * width)));
            }
            (_, number) if width == 4 => bytes.extend((number as i64 as u32).to_ne_bytes()),
            (_, number) if width == 2 => bytes.extend((number as i64 as u16).to_ne_bytes()),
            (_, number) => bytes.push(number as i64 as u8),
        }
        Ok(())
    })?;
    Ok(bytes)
}

fn element_bytes(ty: u32) -> usize {
    match ty {
        token::DOUBLE => 8,
        // Only the lists of glCallLists have types that pixels do not, and those count in bytes.
        _ => encoding(token::RGBA, ty).or_else(|_| encoding(token::RGB, ty)).map_or(1, |(_, ty)| ty.unit()),
    }
}
