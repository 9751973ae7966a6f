//! One call as a C statement.

use std::collections::BTreeMap;

use crate::gl::call::{Argument, Parameter};
use crate::gl::{Call, token};
use crate::survey::portable::{self, Function};

/// The bytes that a call points at.
pub struct Image {
    /// Numbers have their least significant byte first.
    pub bytes: Vec<u8>,
    pub number_bytes: usize,
}

/// Adds any image of the call to `images`, under the name that the statement gives it.
pub fn call(call: &Call, images: &mut BTreeMap<String, Image>) -> String {
    let (mut words, mut lists, mut ty) = (Vec::new(), String::new(), token::UNSIGNED_BYTE);
    portable::each_argument(call, |parameter, argument| {
        let mut list = |kind: &str| {
            let numbers: Vec<_> = argument.numbers().map(|number| literal(number, kind == "GLfloat")).collect();
            lists += &format!("static const {kind} {}[] = {{{}}}; ", parameter.name, numbers.join(", "));
            parameter.name.to_owned()
        };
        words.push(match argument {
            Argument::Number(number) => {
                ty = if parameter.name == "type" { number as u32 } else { ty };
                scalar(parameter, number)
            }
            Argument::Integers(_) => list("GLuint"),
            Argument::Floats(_) => list("GLfloat"),
            Argument::Doubles(_) => list("GLdouble"),
            Argument::Data(data) => data.bytes().map_or("NULL".into(), |bytes| image(bytes, ty, images)),
        });
    });
    let Function { name, output, .. } = Function::of(call);
    words.extend(output.map(String::from));
    let statement = format!("{name}({});", words.join(", "));
    if lists.is_empty() { statement } else { format!("{{ {lists}{statement} }}") }
}

/// Only OpenGL 1.0's constants go by name, since a header may lack any other.
fn scalar(parameter: &Parameter, number: f64) -> String {
    match portable::token_in(parameter, number).and_then(|value| Some((value, token::name(value)?))) {
        Some((value, name)) if portable::is_original(value) => name.into(),
        Some((value, name)) => format!("{value:#06X} /* {name} */"),
        None => parameter.spell(number).unwrap_or_else(|| literal(number, parameter.is_float())),
    }
}

fn literal(number: f64, is_float: bool) -> String {
    match number {
        _ if number.fract() == 0.0 && number.abs() < 1e9 => format!("{}", number as i64),
        _ if is_float => format!("{:?}f", number as f32),
        _ => format!("{number:?}"),
    }
}

fn image(bytes: &[u8], ty: u32, images: &mut BTreeMap<String, Image>) -> String {
    let (mut bytes, number_bytes) = (bytes.to_vec(), portable::number_bytes(ty));
    if cfg!(target_endian = "big") {
        bytes.chunks_mut(number_bytes).for_each(<[u8]>::reverse);
    }
    let name = format!("image_{:08x}_{number_bytes}", crc32fast::hash(&bytes));
    let word = format!("unpack(&{name})");
    images.insert(name, Image { bytes, number_bytes });
    word
}
