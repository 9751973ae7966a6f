//! The survey as a file of C89: the four C files of this folder, round a function for each case.
//!
//! It must suit the compiler of IRIX 5.3, so no string is longer than 509 characters and no function is very long.

mod spell;

use std::collections::BTreeMap;
use std::fmt::Write;

use super::case::{Case, Lattice, Step};
use super::pack::pack;
use super::results::FORMAT;
use crate::machine::{ColorModel, Feature};
use crate::pipe::DrawableKind;
use spell::Image;

const RUNTIME: &str = concat!(include_str!("head.c"), "\n", include_str!("window.c"), "\n", include_str!("observe.c"));
const ABOUT_ROW: &str = "    {\"about\", \"0\", case_about, \"\", 0, 32, 32, 8, 24, 0, 0},\n";
const STEPS_IN_A_FUNCTION: usize = 80;

pub fn write(cases: &[Case]) -> String {
    let mut writer = Writer::default();
    let functions: String = cases.iter().map(|case| writer.functions(case)).collect();
    let images: String = writer.images.iter().map(|(name, image)| define(name, image)).collect();
    let rows: String = cases.iter().map(row).collect();
    let runtime = RUNTIME.replace("@RELEASE@", env!("CARGO_PKG_VERSION")).replace("@FORMAT@", &FORMAT.to_string());
    let main = include_str!("main.c");
    format!(
        "{runtime}\n/* The cases' images. */\n\n{images}/* The cases. */\n\n{functions}\
         static const Case cases[] = {{\n{ABOUT_ROW}{rows}}};\n\n{main}"
    )
}

/// A hash of what the case does. Images count too, since they are named by their own hashes.
pub fn fingerprint(case: &Case) -> String {
    let mut writer = Writer::default();
    let steps = case.steps.iter().chain(case.rate.iter().flat_map(|rate| &rate.work));
    let statements = steps.enumerate().map(|(number, step)| writer.statement(step, number));
    let text: String = statements.chain(case.picture.map(read_picture)).collect();
    format!("{:08x}", crc32fast::hash(format!("{:?}{text}", case.size).as_bytes()))
}

#[derive(Default)]
struct Writer {
    images: BTreeMap<String, Image>,
}

impl Writer {
    fn functions(&mut self, case: &Case) -> String {
        let name = function_name(case);
        let checked = |(number, step, is_checked)| {
            self.statement(step, number) + &if is_checked { format!(" E({number});") } else { String::new() }
        };
        let mut statements: Vec<String> = case.numbered_steps().map(checked).collect();
        let mut text = format!("/* {} */\n", case.about);
        if let Some(rate) = &case.rate {
            let work: Vec<_> = rate.work.iter().map(|step| self.statement(step, 0)).collect();
            text += &function(&format!("{name}_work"), &work);
            statements.push(format!("record_rate({}, {name}_work);", case.steps.len()));
        }
        statements.extend(case.picture.map(read_picture));
        if statements.len() > STEPS_IN_A_FUNCTION {
            let part = |(index, part)| {
                text += &function(&format!("{name}_{index}"), part);
                format!("{name}_{index}();")
            };
            statements = statements.chunks(STEPS_IN_A_FUNCTION).enumerate().map(part).collect();
        }
        text += &function(&name, &statements);

        let declared: Vec<_> =
            case.declarations().iter().map(|feature| format!("defined({})", feature.name())).collect();
        match declared.join(" && ") {
            condition if condition.is_empty() => text + "\n",
            condition => format!("#if {condition}\n{text}#else\n#define {name} NULL\n#endif\n\n"),
        }
    }

    fn statement(&mut self, step: &Step, number: usize) -> String {
        match step {
            Step::Call(call) => spell::call(call, &mut self.images),
            Step::Query(query) => {
                let record = match query.number_bytes() {
                    Some(bytes) => format!("record_readback({number}, {bytes})"),
                    None => format!("record_answer({number})"),
                };
                format!("clear_answer(); {} {record};", spell::call(&query.call(), &mut self.images))
            }
            Step::Repeat(count, steps) => self.repeat(*count, "", steps),
            Step::EachTexture(count, steps) => self.repeat(*count, " glBindTextureEXT(GL_TEXTURE_2D, i);", steps),
            Step::CountResident(count) => format!("record_resident({number}, {count});"),
            Step::ShareContext => "share_context();".into(),
            &Step::Pbuffer { red, has_depth } => format!("record_pbuffer({number}, {red}, {});", u8::from(has_depth)),
            Step::LargestPbuffer => format!("record_largest_pbuffer({number});"),
        }
    }

    fn repeat(&mut self, count: u32, first: &str, steps: &[Step]) -> String {
        let body: String = steps.iter().map(|step| format!("\n        {}", self.statement(step, 0))).collect();
        format!("{{ GLuint i; for (i = 1; i <= {count}; i++) {{{first}{body}\n    }} }}")
    }
}

fn function_name(case: &Case) -> String {
    format!("case_{}", case.name.replace('-', "_"))
}

fn function(name: &str, statements: &[String]) -> String {
    format!("static void {name}(void)\n{{\n    {}\n}}\n", statements.join("\n    "))
}

fn read_picture(Lattice { origin: [x, y], size: [columns, rows], pitch, sample_bytes }: Lattice) -> String {
    format!("record_picture({x}, {y}, {columns}, {rows}, {pitch}, {sample_bytes});")
}

fn define(name: &str, image: &Image) -> String {
    let mut text = format!("const unsigned char packed_{name}[] = {{");
    for line in pack(&image.bytes).chunks(28) {
        text += "\n    ";
        line.iter().for_each(|byte| _ = write!(text, "{byte},"));
    }
    format!("{text}\n}};\nImage {name} = {{packed_{name}, {}L, {}, NULL}};\n\n", image.bytes.len(), image.number_bytes)
}

/// The case's entry in the table.
fn row(case: &Case) -> String {
    let names = |choices: &Vec<Feature>| choices.iter().map(|feature| feature.name()).collect::<Vec<_>>().join("/");
    let needs = case.needs().iter().map(names).collect::<Vec<_>>().join(" ");
    let flags = [
        (case.rate.is_some(), "IS_RATE"),
        (case.is_risky, "IS_RISKY"),
        (case.kind == DrawableKind::Pixmap, "ON_PIXMAP"),
    ];
    let flags: Vec<_> = flags.iter().filter(|(is_set, _)| *is_set).map(|&(_, flag)| flag).collect();
    let (ColorModel::Rgba(red, ..) | ColorModel::Index(red)) = case.visual.color;
    format!(
        "    {{\"{}\", \"{}\", {},\n     \"{needs}\", {}, {}, {}, {red}, {}, {}, {}}},\n",
        case.name,
        fingerprint(case),
        function_name(case),
        if flags.is_empty() { "0".into() } else { flags.join(" | ") },
        case.size[0],
        case.size[1],
        case.visual.depth,
        case.visual.accum,
        case.visual.samples,
    )
}
