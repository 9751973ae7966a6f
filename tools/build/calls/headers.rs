//! GL/gl.h for C, and GL/fgl.h for FORTRAN.

use super::join;
use super::table::{Command, Form, Parameter, Shape};
use super::tokens::Token;

/// The last column that fixed-form FORTRAN reads.
const CARD: usize = 72;

pub fn c(tokens: &[Token], commands: &[Command]) -> String {
    let named = tokens.iter().map(|token| &token.feature).chain(commands.iter().flat_map(|command| &command.features));
    let mut features = Vec::new();
    for feature in named {
        if !features.contains(&feature) {
            features.push(feature);
        }
    }
    let sections = join(features, "\n", |feature| {
        let constants = join(tokens.iter().filter(|token| token.feature == *feature), "", |token| {
            format!("#define GL_{} {:#06X}\n", token.name, token.value)
        });
        let functions = join(forms(commands).filter(|(_, form)| form.feature == *feature), "", prototype);
        format!("#define GL_{feature} 1\n{constants}{functions}")
    });
    super::read("tools/sdk/gl.h.in").replace("@FEATURES@\n", &sections)
}

fn forms(commands: &[Command]) -> impl Iterator<Item = (&Command, &Form)> {
    commands.iter().flat_map(|command| command.forms.iter().map(move |form| (command, form)))
}

/// A function that came after OpenGL 1.1 also has the type that glext.h would give its address.
fn prototype((command, form): (&Command, &Form)) -> String {
    let parameters = join(command.parameters(form), ", ", |parameter| declaration(&parameter));
    let (name, reply) = (&form.name, command.reply.c);
    let parameters = if parameters.is_empty() { "void" } else { &parameters };
    let pointer = match form.feature.as_str() {
        "VERSION_1_0" | "VERSION_1_1" => String::new(),
        _ => format!("typedef {reply} (*PFN{}PROC)({parameters});\n", name.to_uppercase()),
    };
    format!("extern {reply} {name}({parameters});\n{pointer}")
}

fn declaration(parameter: &Parameter<'_>) -> String {
    let Parameter { name, field, element, by_address, .. } = parameter;
    // The selection and feedback buffers are the kept addresses that GL writes to.
    let is_read = field.is_input() && !(field.shape == Shape::Pointer && name == "buffer");
    match (by_address, is_read) {
        (false, _) => format!("{} {name}", element.c),
        (true, true) => format!("const {} *{name}", element.c),
        (true, false) => format!("{} *{name}", element.c),
    }
}

/// Every line is good in both fixed and free form.
pub fn fortran(tokens: &[Token], commands: &[Command]) -> String {
    let constants = join(tokens, "", |Token { name, value, .. }| {
        format!("      INTEGER*4 GL_{name}\n      PARAMETER(GL_{name}={})\n", value.cast_signed())
    });
    let functions = join(forms(commands), "", |(command, Form { name, .. })| {
        command.reply.fortran.map_or_else(String::new, |ty| format!("      {ty} f{name}\n      EXTERNAL f{name}\n"))
    });
    let interfaces = join(forms(commands), "", interface);
    let glu = super::read("tools/sdk/fglu.inc");
    let text = format!(
        "! OpenGL 1.2.1 and SGI's extensions, as Tramline offers them.\n{constants}{functions}\
         ! These take any array, so gfortran must not compare their calls.\n      \
         INTERFACE\n{interfaces}      END INTERFACE\n{glu}"
    );
    if let Some(line) = text.lines().find(|line| line.len() > CARD) {
        panic!("too long for fixed-form FORTRAN: {line}");
    }
    text
}

fn interface((command, form): (&Command, &Form)) -> String {
    let parameters = command.parameters(form);
    if parameters.iter().all(|parameter| parameter.element.c != "GLvoid") {
        return String::new();
    }
    let dummies = join(('a'..).take(parameters.len()), ",", String::from);
    format!(
        "      SUBROUTINE f{}({dummies})\n!GCC$ ATTRIBUTES NO_ARG_CHECK :: {dummies}\n      END SUBROUTINE\n",
        form.name
    )
}
