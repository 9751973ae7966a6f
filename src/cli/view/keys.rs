//! The viewer's keys. One table gives both their meaning and the help.

use crossbeam_channel::{Receiver, Sender};
use minifb::{InputCallback, Key, Window};

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    /// Moves along the list of machines.
    Machine(isize),
    /// The same, right of the wipe.
    Rival(isize),
    Split,
    Wipe(f32),
    Lift,
    Pause,
    Step(i32),
    Restart,
    Pace,
    Overlay,
    Screenshot,
    Help,
    Quit,
}

pub struct Binding {
    pub label: &'static str,
    pub meaning: &'static str,
    keys: &'static [(Key, Action)],
}

const fn bind(label: &'static str, meaning: &'static str, keys: &'static [(Key, Action)]) -> Binding {
    Binding { label, meaning, keys }
}

pub const BINDINGS: &[Binding] = {
    use Action::*;
    &[
        bind("Left Right", "previous or next machine", &[(Key::Left, Machine(-1)), (Key::Right, Machine(1))]),
        bind("W", "split two machines with a wipe", &[(Key::W, Split)]),
        bind("Up Down", "machine right of the wipe", &[(Key::Up, Rival(-1)), (Key::Down, Rival(1))]),
        bind("[ ]", "move the wipe, or drag it", &[(Key::LeftBracket, Wipe(-0.05)), (Key::RightBracket, Wipe(0.05))]),
        bind("L", "lift every quirk, or put them back", &[(Key::L, Lift)]),
        bind("Space", "pause or play", &[(Key::Space, Pause)]),
        bind(", .", "step back or forward", &[(Key::Comma, Step(-1)), (Key::Period, Step(1))]),
        bind("R", "start again", &[(Key::R, Restart), (Key::Home, Restart)]),
        bind("P", "keep the machine's pace, or not", &[(Key::P, Pace)]),
        bind("O", "overlay texture pages, FIFOs and loads", &[(Key::O, Overlay)]),
        bind("S", "save a screenshot in this folder", &[(Key::S, Screenshot)]),
        bind("H", "show or hide this help", &[(Key::H, Help), (Key::F1, Help), (Key::Slash, Help)]),
        bind("Q Esc", "quit", &[(Key::Q, Quit), (Key::Escape, Quit)]),
    ]
};

pub fn help() -> String {
    BINDINGS.iter().map(|Binding { label, meaning, .. }| format!("  {label:12}{meaning}\n")).collect()
}

/// Presses come as events, because polling misses a key that goes down and up within one slow frame.
pub fn listen(window: &mut Window) -> Receiver<Action> {
    let (sender, receiver) = crossbeam_channel::unbounded();
    window.set_input_callback(Box::new(Listener(sender)));
    receiver
}

struct Listener(Sender<Action>);

impl InputCallback for Listener {
    fn add_char(&mut self, _: u32) {}

    fn set_key_state(&mut self, pressed: Key, is_down: bool) {
        let bound = BINDINGS.iter().flat_map(|binding| binding.keys).find(|(key, _)| *key == pressed);
        if let Some(&(_, action)) = bound.filter(|_| is_down) {
            // Nobody listens once the viewer has quit.
            let _ = self.0.send(action);
        }
    }
}
