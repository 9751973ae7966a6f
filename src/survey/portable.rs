//! What a call asks of a system that may have only OpenGL 1.0: its function's oldest name, and its tokens' features.

use crate::gl::call::{Argument, Parameter};
use crate::gl::{Call, token};
use crate::machine::Feature;

/// The functions that came after OpenGL 1.0, with the suffix and the feature under which IRIX first had each. It kept
/// those names to the end.
const LATER: &[(&str, &str, Feature)] = &[
    ("glBindTexture", "EXT", Feature::ExtTextureObject),
    ("glBlendColor", "EXT", Feature::ExtBlendColor),
    ("glColorTable", "SGI", Feature::SgiColorTable),
    ("glConvolutionFilter2D", "EXT", Feature::ExtConvolution),
    ("glDetailTexFuncSGIS", "", Feature::SgisDetailTexture),
    ("glGetConvolutionParameterfv", "EXT", Feature::ExtConvolution),
    ("glGetDetailTexFuncSGIS", "", Feature::SgisDetailTexture),
    ("glHistogram", "EXT", Feature::ExtHistogram),
    ("glPolygonOffset", "", Feature::Gl11),
    ("glSharpenTexFuncSGIS", "", Feature::SgisSharpenTexture),
    ("glTexFilterFuncSGIS", "", Feature::SgisTextureFilter4),
    ("glTexImage3DEXT", "", Feature::ExtTexture3d),
    ("glTexSubImage2D", "EXT", Feature::ExtSubtexture),
];

/// The C function that makes a call.
pub struct Function {
    pub name: String,
    /// What declares it, unless OpenGL 1.0 does.
    pub feature: Option<Feature>,
    /// The C array that takes its result.
    pub output: Option<&'static str>,
}

impl Function {
    pub fn of(call: &Call) -> Self {
        let (name, output) = match call {
            Call::Get(..) => ("glGetFloatv", Some("answer")),
            Call::GetTexParameter(..) => ("glGetTexParameterfv", Some("answer")),
            Call::GetTexLevelParameter(..) => ("glGetTexLevelParameterfv", Some("answer")),
            Call::GetConvolutionParameter(..) => ("glGetConvolutionParameterfv", Some("answer")),
            Call::GetDetailTexFuncSGIS(..) => (call.signature().name, Some("answer")),
            Call::GetTexImage(..) | Call::ReadPixels(..) => (call.signature().name, Some("readback")),
            _ => (call.signature().name, None),
        };
        match LATER.iter().find(|(later, ..)| *later == name) {
            Some(&(_, suffix, feature)) => Self { name: format!("{name}{suffix}"), feature: Some(feature), output },
            None => Self { name: name.into(), feature: None, output },
        }
    }
}

pub fn each_argument(call: &Call, mut visit: impl FnMut(&'static Parameter, Argument<'_>)) {
    let mut parameters = call.signature().parameters.iter();
    call.arguments(&mut |argument| parameters.next().into_iter().for_each(|parameter| visit(parameter, argument)));
}

/// The enumerant that an argument is, if it is one. No case sets a parameter to a number that is also a token.
pub fn token_in(parameter: &Parameter, number: f64) -> Option<u32> {
    let value = Some(number as u32).filter(|&value| f64::from(value) == number)?;
    let name = token::name(value)?;
    let may_be_token = parameter.is_setting() || parameter.name == "internalformat";
    (may_be_token || parameter.spell(number).is_some_and(|spelt| spelt == name)).then_some(value)
}

pub fn is_original(value: u32) -> bool {
    token::origins(value).any(|origin| origin == "VERSION_1_0")
}

/// For each of a call's tokens that OpenGL 1.0 lacks, the features that define it.
pub fn token_needs(call: &Call) -> Vec<Vec<Feature>> {
    let mut needs = Vec::new();
    each_argument(call, |parameter, argument| {
        if let Argument::Number(number) = argument
            && let Some(value) = token_in(parameter, number).filter(|&value| !is_original(value))
        {
            needs.push(token::origins(value).filter_map(Feature::named).collect());
        }
    });
    needs
}

/// The bytes in one number of an image's `type`.
pub fn number_bytes(ty: u32) -> usize {
    use token::*;
    match ty {
        SHORT | UNSIGNED_SHORT | UNSIGNED_SHORT_4_4_4_4 | UNSIGNED_SHORT_5_5_5_1 => 2,
        INT | UNSIGNED_INT | FLOAT | UNSIGNED_INT_8_8_8_8 | UNSIGNED_INT_10_10_10_2 => 4,
        _ => 1,
    }
}
