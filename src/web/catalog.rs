//! What is built in, for the page's gallery and menus.

use serde_json::{Value, json};

use crate::demos::DEMOS;
use crate::machine::{Machine, Quirk};
use crate::replay::Input;

pub fn catalog() -> Value {
    let demos = DEMOS.iter().map(|demo| json!({ "name": demo.name, "about": demo.about }));
    let scenes = Input::scenes().filter_map(|name| {
        Input::builtin(name).map(|scene| json!({ "name": name, "about": scene.about(), "machine": scene.shown_on() }))
    });
    let machines = Machine::all().map(|machine| {
        json!({
            "id": machine.id(),
            "name": machine.name(),
            "workstations": machine.workstations,
            "quirks": Vec::from_iter(machine.quirks().iter()),
        })
    });
    let quirks = Quirk::ALL
        .iter()
        .map(|quirk| json!({ "id": quirk.id(), "cause": quirk.cause(), "inferred": quirk.is_inferred() }));
    json!({
        "demos": Vec::from_iter(demos),
        "scenes": Vec::from_iter(scenes),
        "machines": Vec::from_iter(machines),
        "quirks": Vec::from_iter(quirks),
    })
}
