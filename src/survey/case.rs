//! One case of the survey: the steps that the C program and the replay both take.

use std::collections::BTreeSet;

use super::portable::{self, Function};
use super::record;
use crate::gl::{Call, token};
use crate::machine::{ColorModel, Feature, Quirk, Visual};
use crate::pipe::DrawableKind;

/// A picture of a larger window has about so many of its pixels along each side.
const SAMPLED_SIDE: u32 = 20;
/// A window of at most this side is read whole.
const WHOLE_SIDE: u32 = 48;

pub struct Case {
    pub name: &'static str,
    /// A sentence.
    pub about: String,
    /// The quirk whose outcome it shows.
    pub settles: Option<Quirk>,
    pub kind: DrawableKind,
    pub size: [u32; 2],
    /// The visual that it would like. The results say which it got.
    pub visual: Visual,
    pub steps: Vec<Step>,
    /// What is read back after the steps.
    pub picture: Option<Lattice>,
    /// What is timed after them.
    pub rate: Option<Rate>,
    /// It could hang old hardware, and runs only on request.
    pub is_risky: bool,
    /// It is there to see what becomes of tokens that the board may lack, so it runs without them.
    pub tries_any_token: bool,
}

#[derive(Clone)]
pub enum Step {
    Call(Call),
    /// A call whose answer is recorded.
    Query(Query),
    Repeat(u32, Vec<Step>),
    /// The steps for each 2D texture from 1 to this name, which is bound first.
    EachTexture(u32, Vec<Step>),
    /// Records how many of the textures from 1 to this name are resident.
    CountResident(u32),
    /// Goes on in a new context that shares lists with the last.
    ShareContext,
    /// Records whether a small pbuffer with so many bits of red is made. It stays.
    Pbuffer {
        red: u8,
        has_depth: bool,
    },
    /// Records the width and height of the largest pbuffer.
    LargestPbuffer,
}

#[derive(Clone, Copy)]
pub enum Query {
    State(u32),
    /// Of level 0.
    Level {
        target: u32,
        pname: u32,
    },
    Texture {
        target: u32,
        pname: u32,
    },
    Convolution {
        target: u32,
        pname: u32,
    },
    DetailFunction,
    /// The first numbers of the 2D texture's level 0.
    Texels {
        format: u32,
        ty: u32,
    },
    /// The first numbers of so many pixels from the lower left corner.
    Pixels {
        width: i32,
        format: u32,
        ty: u32,
    },
}

/// The pixels of a window that make a picture: `size` of them, `pitch` apart.
#[derive(Clone, Copy)]
pub struct Lattice {
    pub origin: [u32; 2],
    pub size: [u32; 2],
    pub pitch: u32,
    /// 1, or 2 for a deep visual.
    pub sample_bytes: usize,
}

pub struct Rate {
    pub work: Vec<Step>,
    /// What the work does, and how many of them.
    pub unit: &'static str,
    pub count: u32,
}

impl Query {
    /// A scene's call as a query, if it is one. Read-backs of images are, if they are small enough to record.
    pub fn of(call: &Call) -> Option<Self> {
        Some(match *call {
            Call::Get(pname) => Self::State(pname),
            Call::GetTexLevelParameter(target, 0, pname) => Self::Level { target, pname },
            Call::GetTexParameter(target, pname) => Self::Texture { target, pname },
            Call::GetConvolutionParameter(target, pname) => Self::Convolution { target, pname },
            Call::GetDetailTexFuncSGIS(token::TEXTURE_2D) => Self::DetailFunction,
            Call::GetTexImage(token::TEXTURE_2D, 0, format, ty) => Self::Texels { format, ty },
            Call::ReadPixels(0, 0, width @ ..=16, 1, format, ty) => Self::Pixels { width, format, ty },
            _ => return None,
        })
    }

    pub fn call(self) -> Call {
        match self {
            Self::State(pname) => Call::Get(pname),
            Self::Level { target, pname } => Call::GetTexLevelParameter(target, 0, pname),
            Self::Texture { target, pname } => Call::GetTexParameter(target, pname),
            Self::Convolution { target, pname } => Call::GetConvolutionParameter(target, pname),
            Self::DetailFunction => Call::GetDetailTexFuncSGIS(token::TEXTURE_2D),
            Self::Texels { format, ty } => Call::GetTexImage(token::TEXTURE_2D, 0, format, ty),
            Self::Pixels { width, format, ty } => Call::ReadPixels(0, 0, width, 1, format, ty),
        }
    }

    /// The bytes in one number of an image that it reads. `None` if it reads floats of state.
    pub fn number_bytes(self) -> Option<usize> {
        let (Self::Texels { ty, .. } | Self::Pixels { ty, .. }) = self else { return None };
        Some(portable::number_bytes(ty))
    }
}

impl Step {
    /// What it does, for a reader of the findings.
    pub fn describe(&self) -> String {
        let spell = |call: &Call| {
            let mut words = Vec::new();
            portable::each_argument(call, |parameter, argument| {
                let number = argument.numbers().next().filter(|_| argument.numbers().len() == 1);
                let name = number.and_then(|number| token::name(portable::token_in(parameter, number)?));
                words.push(name.map_or_else(|| number.map_or("...".into(), |n| (n as f32).to_string()), String::from));
            });
            format!("{}({})", Function::of(call).name, words.join(", "))
        };
        match self {
            Self::Call(call) => spell(call),
            Self::Query(query) => spell(&query.call()),
            Self::Repeat(..) => "repeated drawing".into(),
            Self::EachTexture(count, _) => format!("the use of {count} textures"),
            Self::CountResident(count) => format!("the resident textures, of {count}"),
            Self::ShareContext => "a sharing context".into(),
            Self::Pbuffer { red, has_depth } => {
                format!("whether a pbuffer of {red} bits{} is made", if *has_depth { " with depth" } else { "" })
            }
            Self::LargestPbuffer => "the largest pbuffer".into(),
        }
    }

    /// Adds the features whose functions it calls, and the choices of feature that its tokens need.
    fn gather(&self, functions: &mut BTreeSet<Feature>, tokens: &mut BTreeSet<Vec<Feature>>) {
        match self {
            Self::Call(call) => {
                functions.extend(Function::of(call).feature);
                tokens.extend(portable::token_needs(call));
            }
            Self::Query(query) => Self::Call(query.call()).gather(functions, tokens),
            Self::Repeat(_, steps) => steps.iter().for_each(|step| step.gather(functions, tokens)),
            Self::EachTexture(count, steps) => {
                Self::CountResident(*count).gather(functions, tokens);
                steps.iter().for_each(|step| step.gather(functions, tokens));
            }
            Self::CountResident(_) => functions.extend([Feature::ExtTextureObject]),
            Self::ShareContext => {}
            Self::Pbuffer { .. } | Self::LargestPbuffer => functions.extend([Feature::GlxSgixPbuffer]),
        }
    }
}

impl Case {
    /// A small window, cleared and without dithering, of which nothing is read back.
    pub fn new(name: &'static str, about: &str) -> Self {
        let clear = token::COLOR_BUFFER_BIT | token::DEPTH_BUFFER_BIT;
        Self {
            name,
            about: about.into(),
            settles: None,
            kind: DrawableKind::Window,
            size: [32, 32],
            visual: Visual::default(),
            steps: [Call::Disable(token::DITHER), Call::Clear(clear)].map(Step::Call).into(),
            picture: None,
            rate: None,
            is_risky: false,
            tries_any_token: false,
        }
    }

    pub fn of(quirk: Quirk) -> Self {
        Self { settles: Some(quirk), ..Self::new(quirk.id(), &format!("{}.", quirk.trigger())) }
    }

    /// The first frame of the built-in scene that has the quirk's name, if there is one.
    pub fn from_scene(quirk: Quirk) -> Option<Self> {
        let frame = record::built_in(quirk.id())?;
        let case = Self { kind: frame.kind, size: frame.size, visual: frame.visual, ..Self::of(quirk) };
        Some(case.take(frame.steps).read_all())
    }

    pub fn sized(self, size: [u32; 2]) -> Self {
        Self { size, ..self }
    }

    pub fn with_color_bits(self, bits: u8) -> Self {
        Self { visual: Visual { color: ColorModel::Rgba(bits, bits, bits, bits), ..self.visual }, ..self }
    }

    pub fn with_samples(self, samples: u8) -> Self {
        Self { visual: Visual { samples, ..self.visual }, ..self }
    }

    pub fn risky(self) -> Self {
        Self { is_risky: true, ..self }
    }

    pub fn trying_any_token(self) -> Self {
        Self { tries_any_token: true, ..self }
    }

    pub fn take(mut self, steps: impl IntoIterator<Item = Step>) -> Self {
        self.steps.extend(steps);
        self
    }

    /// Goes on with statements in the language of scenes.
    pub fn then(self, statements: &str) -> Self {
        self.take(record::statements(statements))
    }

    /// Reads the whole window back: every pixel of a small one, or else a lattice whose odd pitch meets no pattern's.
    pub fn read_all(self) -> Self {
        let longest = self.size[0].max(self.size[1]);
        let pitch = if longest <= WHOLE_SIDE { 1 } else { (longest / SAMPLED_SIDE) | 1 };
        let size = self.size.map(|side| (side - pitch / 2).div_ceil(pitch));
        self.read(Lattice { origin: [pitch / 2; 2], size, pitch, sample_bytes: 1 })
    }

    /// Reads every pixel of a part of the window.
    pub fn read_part(self, origin: [u32; 2], size: [u32; 2]) -> Self {
        self.read(Lattice { origin, size, pitch: 1, sample_bytes: 1 })
    }

    fn read(self, lattice: Lattice) -> Self {
        let is_deep = matches!(self.visual.color, ColorModel::Rgba(9.., ..));
        Self { picture: Some(Lattice { sample_bytes: 1 + usize::from(is_deep), ..lattice }), ..self }
    }

    pub fn timing(self, count: u32, unit: &'static str, work: Vec<Step>) -> Self {
        Self { rate: Some(Rate { work, unit, count }), ..self }
    }

    /// Each step with its number, and whether glGetError may follow it.
    pub fn numbered_steps(&self) -> impl Iterator<Item = (usize, &Step, bool)> {
        self.steps.iter().enumerate().scan(false, |in_primitive, (number, step)| {
            if let Step::Call(call @ (Call::Begin(_) | Call::End)) = step {
                *in_primitive = matches!(call, Call::Begin(_));
            }
            Some((number, step, !*in_primitive))
        })
    }

    /// The features whose functions the headers must declare.
    pub fn declarations(&self) -> BTreeSet<Feature> {
        self.features().0
    }

    /// It runs on a board that has one feature of each list.
    pub fn needs(&self) -> BTreeSet<Vec<Feature>> {
        let (functions, tokens) = self.features();
        let tokens = tokens.into_iter().filter(|choices| !self.tries_any_token && !choices.is_empty());
        functions.into_iter().map(|feature| vec![feature]).chain(tokens).collect()
    }

    fn features(&self) -> (BTreeSet<Feature>, BTreeSet<Vec<Feature>>) {
        let (mut functions, mut tokens) = Default::default();
        let steps = self.steps.iter().chain(self.rate.iter().flat_map(|rate| &rate.work));
        steps.for_each(|step| step.gather(&mut functions, &mut tokens));
        (functions, tokens)
    }
}
