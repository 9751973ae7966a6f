//! What the targets in tools/fuzz do with their bytes. Any outcome will do but a panic, a hang or a vast allocation.

use std::io::Cursor;
use std::sync::LazyLock;

use crate::formats::capture::Capture;
use crate::formats::capture::test_support::{FIXTURE, MESH_FIXTURE, file_of, with_edited_records};
use crate::formats::image::{Image, ImageFormat};
use crate::formats::scene::{Folder, Scene, dump};
use crate::formats::step::Step;
use crate::gl::call::{Argument, Shape, Signature};
use crate::gl::{Data, token};
use crate::machine::Machine;
use crate::pipe::{DrawableKind, Options, Pipe};
use crate::replay::{ReplayError, Replayer, draw_scene};
use crate::text;

/// The board catches its own panics, so this raises them again when it is dropped.
struct CheckedPipe(Pipe);

impl Drop for CheckedPipe {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.0.summary().check_drawing().unwrap();
        }
    }
}

fn pipe(machine: Machine) -> CheckedPipe {
    CheckedPipe(Pipe::new(machine, Options { threads: Some(1), ..Options::default() }))
}

fn any_pipe(choice: usize) -> CheckedPipe {
    static MACHINES: LazyLock<Vec<Machine>> = LazyLock::new(|| Machine::all().collect());
    pipe(MACHINES[choice % MACHINES.len()].clone())
}

/// An image that is read is written and read again unchanged.
pub fn image(bytes: &[u8]) {
    let Ok(image) = Image::decode(Cursor::new(bytes), &mut Vec::new()) else { return };
    let mut file = Vec::new();
    image.encode(ImageFormat::Sgi, &mut file).unwrap();
    assert_eq!(Image::decode(Cursor::new(file), &mut Vec::new()).unwrap(), image);
}

/// A scene that is read is played.
pub fn scene(bytes: &[u8]) {
    let Ok(source) = text::decode(bytes) else { return };
    match Scene::parse(&source, &Folder::none()) {
        Ok(scene) => drop(play(&scene, &any_pipe(bytes.len()).0)),
        Err(error) => assert!(!error.to_string().contains('\x1b')),
    }
}

fn play(scene: &Scene, pipe: &Pipe) -> Result<Image, ReplayError> {
    let mut replayer = Replayer::new(pipe);
    (0..scene.frames().min(2)).try_for_each(|frame| draw_scene(scene, &mut replayer, frame))?;
    replayer.picture()
}

/// A whole file or, so as to reach past the compression, edits to the records of a sound one.
pub fn capture(bytes: &[u8]) {
    let edit = |records: &mut Vec<u8>| {
        for &[low, high, action, byte] in bytes.as_chunks().0 {
            let at = usize::from(u16::from_le_bytes([low, high])) % records.len();
            match action % 4 {
                0 => records.insert(at, byte),
                1 if records.len() > 1 => drop(records.remove(at)),
                _ => records[at] = byte,
            }
        }
    };
    let file = if crate::formats::capture::is_magic(bytes) {
        file_of(bytes)
    } else {
        file_of(&with_edited_records([FIXTURE, MESH_FIXTURE][bytes.len() % 2], edit))
    };
    let Ok(capture) = Capture::open(file) else { return };
    let pipe = &any_pipe(bytes.len() / 4).0;
    let (mut reader, mut replayer) = (capture.reader().unwrap(), Replayer::new(pipe));
    while reader.step().is_ok_and(|step| step.is_some_and(|step| replayer.take(&step).is_ok())) {}
    drop(replayer.picture());
    if let Ok(dumped) = dump::dump(&capture, "", u32::MAX, || {}) {
        Scene::parse(&std::io::read_to_string(dumped).unwrap(), &Folder::none()).unwrap();
    }
}

/// A profile that is read makes a machine that can draw and keep time.
pub fn profile(bytes: &[u8]) {
    static SCENE: LazyLock<Scene> = LazyLock::new(|| {
        Scene::parse(include_str!("../tests/suite/formats/v1/quadrants.ron"), &Folder::none()).unwrap()
    });
    let Ok(source) = text::decode(bytes) else { return };
    let Ok(machine) = Machine::from_profile("fuzzed", &source) else { return };
    let pipe = &pipe(machine).0;
    drop(play(&SCENE, pipe));
    assert!(!pipe.report().to_string().is_empty());
}

/// Results that are read are verified, and make a profile that loads. Bytes without an `@` are taken for the records
/// alone, so as to reach past the checksums.
#[cfg(feature = "cli")]
pub fn results(bytes: &[u8]) {
    use crate::survey::{self, Case, Findings, Request, Results, Survey};

    static CASES: LazyLock<Vec<Case>> = LazyLock::new(survey::cases::all);
    let lines = if bytes.contains(&b'@') { bytes.to_vec() } else { survey::write_records(bytes) };
    let results = match Results::read(&lines) {
        Ok(results) => results,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    let survey = Survey::new(&results, &CASES);
    assert!(!survey.notes.concat().contains(char::is_control));
    let (machine, chosen_because) = survey::choose_machine(&survey);
    let request = Request { machine: &machine, chosen_because, tolerance: 0, fits_constants: true, on_replay: &|| {} };
    let profile = survey::profile(&Findings::new(&survey, request), &machine, machine.id());
    Machine::from_profile("fitted", &profile).unwrap();
}

/// Any calls with any arguments, on any machine and visual.
pub fn calls(bytes: &[u8]) {
    static SIGNATURES: LazyLock<Vec<&Signature>> = LazyLock::new(|| Signature::all().collect());
    let mut input = FuzzInput(bytes);
    let pipe = &any_pipe(input.byte().into()).0;
    let mut replayer = Replayer::new(pipe);
    replayer.open(*input.pick(pipe.machine().visuals()), DrawableKind::Window, [24, 16]).unwrap();
    while !input.0.is_empty() {
        let signature = *input.pick(&SIGNATURES);
        // A mesh of four thousand million steps is legal, and takes as long as it says.
        let reach = if signature.name.starts_with("glEvalMesh") { 64.0 } else { f64::INFINITY };
        let values: Vec<_> = signature.parameters.iter().map(|parameter| input.value(parameter.shape, reach)).collect();
        let arguments =
            signature.parameters.iter().zip(&values).map(|(parameter, (numbers, data))| match parameter.shape {
                Shape::Number => Argument::Number(numbers[0]),
                Shape::List => Argument::Doubles(numbers),
                Shape::Bytes => Argument::Data(data),
            });
        if let Ok(call) = signature.build(&arguments.collect::<Vec<_>>()) {
            replayer.take(&Step::Call(call)).unwrap();
        }
    }
    replayer.present().and_then(|()| replayer.picture()).unwrap();
}

/// Choices, read from the fuzzer's bytes.
struct FuzzInput<'a>(&'a [u8]);

impl FuzzInput<'_> {
    fn byte(&mut self) -> u8 {
        self.0.split_off_first().map_or(0, |&byte| byte)
    }

    fn pick<'c, T>(&mut self, choices: &'c [T]) -> &'c T {
        &choices[usize::from(u16::from_le_bytes([self.byte(), self.byte()])) % choices.len()]
    }

    fn number(&mut self) -> f64 {
        const EDGES: [f64; 10] =
            [-1.0, 255.0, 65536.0, 2147483647.0, -2147483648.0, 4294967295.0, 1e-40, 3e38, f64::NEG_INFINITY, f64::NAN];
        static TOKENS: LazyLock<Vec<u32>> = LazyLock::new(|| token::names().filter_map(token::value).collect());
        match self.byte() {
            small @ 0..128 => f64::from(small % 19),
            128..224 => f64::from(*self.pick(&TOKENS)),
            224..248 => f64::from(self.byte().cast_signed()) / 64.0,
            _ => *self.pick(&EDGES),
        }
    }

    fn value(&mut self, shape: Shape, reach: f64) -> (Vec<f64>, Data) {
        let count = match shape {
            Shape::Number => 1,
            Shape::List => *self.pick(&[4, 3, 2, 1, 16, 0, 24]),
            Shape::Bytes => 0,
        };
        let numbers = (0..count).map(|_| self.number().clamp(-reach, reach)).collect();
        let length = if shape == Shape::Bytes { *self.pick(&[1 << 14, 0, 3, 64]) } else { 0 };
        if length == 0 {
            return (numbers, Data::NULL);
        }
        let (start, step) = (self.byte(), self.byte());
        let bytes = (0..length).map(|i: u32| start.wrapping_add(step.wrapping_mul((i + i / 7) as u8)));
        (numbers, bytes.collect::<Vec<u8>>().into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn damaged(sound: &[u8], rng: &mut fastrand::Rng) -> Vec<u8> {
        let mut bytes = sound.to_vec();
        let (at, from) = (rng.usize(..sound.len()), rng.usize(..sound.len() - 8));
        bytes.splice(at..(at + rng.usize(..4)).min(sound.len()), sound[from..][..rng.usize(..8)].iter().copied());
        bytes
    }

    #[test]
    fn seeded_damage_to_each_kind_of_input_never_panics() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let noise: Vec<u8> = std::iter::repeat_with(|| rng.u8(..)).take(400).collect();
            image(&damaged(include_bytes!("../tests/suite/formats/v1/quadrants.rgb"), &mut rng));
            scene(&damaged(include_bytes!("../tests/suite/formats/v1/quadrants.ron"), &mut rng));
            scene(&damaged(include_bytes!("../tests/suite/formats/v1/two-contexts.ron"), &mut rng));
            profile(&damaged(include_bytes!("../machines/ir.ron"), &mut rng));
            capture(&damaged(FIXTURE, &mut rng));
            capture(&noise[..4]);
            capture(&noise[..9]);
            calls(&noise);
        }
    }

    /// `TRAMLINE_TEST_SEEDS` searches further.
    #[test]
    #[cfg(feature = "cli")]
    fn seeded_damage_to_a_surveys_results_never_panics() {
        const EDGES: [&str; 12] =
            ["", "0", "-1", "1", "3", "255", "65535", "4294967296", "1e30", "1e-11", "nan", "%22%5C"];
        let sound = include_str!("../tests/suite/survey/records.txt");
        for seed in 0..std::env::var("TRAMLINE_TEST_SEEDS").map_or(30, |seeds| seeds.parse().unwrap()) {
            let mut rng = fastrand::Rng::with_seed(seed);
            let rarity = 20 << rng.u32(..4);
            let field = |field: &str| match field.split_at(field.len() - 1) {
                (_, end) if rng.u32(..rarity) == 0 => format!("{}{end}", EDGES[rng.usize(..EDGES.len())]),
                _ => field.to_owned(),
            };
            results(sound.split_inclusive([',', '/', '\n']).map(field).collect::<String>().as_bytes());
            results(&damaged(sound.as_bytes(), &mut rng));
            results(&damaged(&crate::survey::write_records(sound.as_bytes()), &mut rng));
        }
    }
}
