//! The machines to choose from, and the players that were shown last.

use super::MachinePlayer;
use crate::machine::{Machine, QuirkSet};
use crate::pipe::Options;

/// What may be kept in memory, so that going back is quick.
#[derive(Clone, Copy)]
pub struct Budget {
    /// Players that are not shown. Each holds its textures, buffers and recent pictures.
    pub parked: usize,
    /// The pixels in each player's recent pictures.
    pub remembered_pixels: u64,
}

pub struct Roster {
    machines: Vec<Machine>,
    options: Options,
    budget: Budget,
    /// Oldest first.
    parked: Vec<MachinePlayer>,
}

impl Roster {
    /// It starts with the built-in machines, in their order.
    pub fn new(options: Options, budget: Budget) -> Self {
        Self { machines: Machine::all().collect(), options, budget, parked: Vec::new() }
    }

    pub fn machines(&self) -> &[Machine] {
        &self.machines
    }

    /// The machine's index. A profile from a file joins the list.
    pub fn enlist(&mut self, machine: Machine) -> usize {
        let built_in = Machine::ids().position(|id| id == machine.id() && machine.files.is_empty());
        built_in.unwrap_or_else(|| {
            self.machines.push(machine);
            self.machines.len() - 1
        })
    }

    /// A player for a machine with these quirks lifted. One that was parked goes on from where it was.
    pub fn take(&mut self, index: usize, without: QuirkSet) -> MachinePlayer {
        if let Some(at) = self.parked.iter().position(|player| (player.index, player.without()) == (index, without)) {
            return self.parked.remove(at);
        }
        let options = Options { without, ..self.options.clone() };
        MachinePlayer::new(index, &self.machines[index], options, self.budget.remembered_pixels)
    }

    pub fn park(&mut self, player: MachinePlayer) {
        self.parked.push(player);
        self.parked.drain(..self.parked.len().saturating_sub(self.budget.parked));
    }
}
