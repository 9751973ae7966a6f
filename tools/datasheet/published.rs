//! The published rates, and the table that sets the model's beside them.

use std::error::Error;

use tramline::{Machine, Options};

use super::workload::Primitive::{self, *};
use super::workload::{Bench, Path, Shape, State, photo};

const TOLERANCE: f64 = 0.1;

const REPORT: &str = "SGI's technical report";
const STUFF: &str = "sgistuff.net";
const MONTRYM: &str = "Montrym et al., 1997";

const RE2_ONE_BOARD: &str = "re2, 1 RM";

/// A machine, what it draws and how, millions of those a second, and the source. Everything is depth-tested.
struct Rate(&'static str, Primitive, &'static str, f64, &'static str);

const RATES: &[Rate] = &[
    Rate("re", Mesh, "FLAT | ANTIALIASED", 1.1, REPORT),
    Rate("re", Mesh, "LIT | TEXTURED | ANTIALIASED", 0.6, REPORT),
    Rate("re", Triangles, "LIT | TEXTURED | ANTIALIASED", 0.35, REPORT),
    Rate("re", Lines, "ANTIALIASED", 1.2, REPORT),
    Rate("re", Points, "ANTIALIASED", 1.5, REPORT),
    Rate("vtx", Mesh, "FLAT", 1.1, STUFF),
    Rate("vtx", Mesh, "LIT", 0.813, STUFF),
    Rate("vtx", Mesh, "TEXTURED", 0.6, STUFF),
    Rate("vtx", Mesh, "LIT | TEXTURED", 0.6, STUFF),
    Rate("vtx", Quads, "", 0.35, STUFF),
    Rate("vtx", Lines, "ANTIALIASED", 1.0, STUFF),
    Rate("vtx", Fill, "", 90.0, STUFF),
    Rate("re2", Mesh, "FLAT", 1.6, STUFF),
    Rate("re2", Mesh, "LIT", 1.0, STUFF),
    Rate("re2", Mesh, "TEXTURED", 0.988, STUFF),
    Rate("re2", Mesh, "LIT | TEXTURED | ANTIALIASED", 1.0, "Akeley, 1993"),
    Rate("re2", Quads, "", 0.53, STUFF),
    Rate("re2", Lines, "ANTIALIASED", 2.0, STUFF),
    Rate("re2", Fill, "", 360.0, STUFF),
    Rate("re2", Fill, "TEXTURED | ANTIALIASED", 230.0, STUFF),
    Rate("re2", Fill, "TEXTURED | ANTIALIASED", 240.0, "Akeley, 1993"),
    Rate(RE2_ONE_BOARD, Fill, "", 90.0, STUFF),
    Rate(RE2_ONE_BOARD, Fill, "TEXTURED | ANTIALIASED", 55.0, STUFF),
    Rate("ir", Mesh, "LIT | TEXTURED | ANTIALIASED", 7.0, MONTRYM),
    Rate("ir", Fill, "TEXTURED | ANTIALIASED", 710.0, MONTRYM),
    Rate("indigo2-high", Mesh, "", 1.0, "swarm.cz"),
    Rate("indigo2-high", Fill, "", 117.0, "SGI's product guide"),
    Rate("indigo2-max", Fill, "", 234.0, "SGI's product guide"),
    Rate("indigo2-max", Fill, "TEXTURED", 119.0, STUFF),
    Rate("indigo2-max-tram", Fill, "TEXTURED", 119.0, STUFF),
    Rate("vpro-v12", Fill, "", 448.0, "probsee.com"),
    Rate("o2", Mesh, "LIT", 0.375, "Design Week, 1996"),
];

/// The table in Markdown, and the rows of it that miss their published figure.
pub fn table() -> Result<(String, Vec<String>), Box<dyn Error>> {
    let mut rows = RATES.iter().map(Rate::row).collect::<Result<Vec<_>, _>>()?;
    let [whole, zoomed] = photo(Machine::load("vpro-v10")?)?;
    let row = |view, reported, rate: f64| {
        format!("| `vpro-v10` | Frames | 12-megapixel photo, {view} | {reported} | {rate:.1} | | ttrv |\n")
    };
    rows.push((row("whole", "3 to 4", whole), (3.0..=4.0).contains(&whole)));
    rows.push((row("at 1:1", "60", zoomed), (zoomed - 60.0).abs() < 0.1));

    let heads = "| Machine | A second | State | Published | Modelled | Other shapes | Source |\n|---|---|---|--:|--:|--:|---|\n";
    let table = rows.iter().fold(heads.to_owned(), |table, (row, _)| table + row);
    Ok((table, rows.into_iter().filter(|(_, is_met)| !is_met).map(|(row, _)| row).collect()))
}

impl Rate {
    /// Its line in the table, and whether every shape meets it.
    fn row(&self) -> Result<(String, bool), Box<dyn Error>> {
        let &Self(id, primitive, conditions, published, source) = self;
        let machine = match id {
            RE2_ONE_BOARD => Machine::from_profile(id, "Machine(extends: \"re2\", raster: (managers: 1))")?,
            _ => Machine::load(id)?,
        };
        let state = bitflags::parser::from_str(conditions).map_err(|error| error.to_string())?;
        let mut rates = Vec::new();
        for mut shape in shapes(primitive) {
            // 7 M of these vertices are more than InfiniteReality's 200 MB/s can bring from the host.
            if id == "ir" && primitive == Mesh {
                shape.path = Path::List;
            }
            let mut bench = Bench::new(machine.clone(), Options::default(), state, shape)?;
            rates.push(bench.rate(primitive, shape)? / 1e6);
        }
        let errors = rates.iter().map(|rate| rate / published - 1.0);
        let (low, high) = errors.fold((f64::MAX, f64::MIN), |(low, high), error| (low.min(error), high.max(error)));
        let mut range = [low, high].map(percent).to_vec();
        range.dedup();
        let (state, modelled, range) = (describe(state), rates[0], range.join(" to "));
        let decimals = if published < 10.0 { 3 } else { 0 };
        let row = format!(
            "| `{id}` | {primitive} | {state} | {published} M | {modelled:.decimals$} M | {range} | {source} |\n"
        );
        Ok((row, -low <= TOLERANCE && high <= TOLERANCE))
    }
}

/// The data sheets' own shape first, and then others of the same kind.
fn shapes(primitive: Primitive) -> [Shape; 4] {
    let usual = if primitive == Fill { Shape::LARGE } else { Shape::SMALL };
    let [short, long, longest] = match primitive {
        Fill => [(4, 32, 600), (40, 64, 160), (2, 512, 4)],
        // The sheets' line rates are for strips, in which a line costs one vertex.
        Lines => [(20, 10, 3000), (200, 3, 3000), (9000, 2, 9000)],
        _ => [(4, 10, 3000), (200, 3, 3000), (9000, 2, 9000)],
    };
    let shape = |(run, side, count), path| Shape { run, side, count, path, ..usual };
    [
        usual,
        shape(short, Path::Immediate),
        Shape { samples: 8, ..shape(long, Path::Arrays) },
        Shape { mipmapped: false, ..shape(longest, Path::Immediate) },
    ]
}

fn describe(state: State) -> String {
    let names: Vec<_> = state.iter_names().map(|(name, _)| name.to_lowercase()).collect();
    if names.is_empty() { "Gouraud".to_owned() } else { names.join(", ") }
}

fn percent(error: f64) -> String {
    match (error * 100.0).round() as i32 {
        0 => "0%".to_owned(),
        whole => format!("{whole:+}%"),
    }
}
