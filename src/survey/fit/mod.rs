//! Fits the timing constants to measured times.
//!
//! A rate follows its slowest stage, so most constants do nothing to it until they pass another's cost. Following the
//! slope alone would therefore blame the wrong ones. Instead, each round tries every constant over a wide range, frees
//! the one that explains most, and refines all that are free together. Constants that prove needless are put back.
//! Errors are logarithms of ratios, summed by their magnitudes, so that one stray rate does not drag the others.

mod constants;
mod solve;

use constants::CONSTANTS;
use serde::Serialize;

use crate::machine::Timing;
use crate::timing::{Model, Work};

/// The share by which a measured time is taken to be wrong, at least.
const NOISE: f64 = 0.02;
/// A constant is freed only if it lessens the sum of the errors by this much.
const WORTHWHILE: f64 = 0.06;
/// The changes to a constant that a round tries, each way, as logarithms.
const STRIDES: [f64; 14] = [0.06, 0.12, 0.22, 0.35, 0.5, 0.75, 1.0, 1.4, 1.8, 2.3, 2.9, 3.6, 4.5, 6.0];
const SLOPE_STRIDE: f64 = 0.03;
/// A constant that is known to within this share is separated from the others.
const SEPARATED: f64 = 0.15;
/// Two constants whose errors are correlated so strongly stand in for each other.
const TIED: f64 = 0.5;
const MAX_ROUNDS: usize = 60;
const MAX_PASSES: usize = 5;

/// One rate.
pub struct Sample {
    pub name: &'static str,
    pub work: Vec<Work>,
    pub seconds: f64,
}

#[derive(Serialize)]
pub struct Fit {
    #[serde(skip)]
    pub timing: Timing,
    pub constants: Vec<Fitted>,
    /// The median error of a rate, as a share.
    pub error_before: f64,
    pub error_after: f64,
}

#[derive(Serialize)]
pub struct Fitted {
    pub section: &'static str,
    pub name: &'static str,
    pub was: f64,
    /// `None` if the rates gave no reason to change it, and do not confirm it either.
    pub fitted: Option<f64>,
    pub separated: bool,
    /// If it is not separated, the constants that could take its place. Without any, no rate depends on it enough.
    pub tied_to: Vec<String>,
}

/// The time of `work` when it is done again and again.
pub fn seconds(timing: &Timing, work: &[Work]) -> f64 {
    let mut model = Model::new(timing, false, false);
    let [first, second] = [(); 2].map(|()| {
        work.iter().for_each(|work| model.run(work));
        model.shown_at()
    });
    (second - first).max(1e-12)
}

pub fn fit(timing: &Timing, samples: &[Sample]) -> Fit {
    let problem = Problem::new(timing, samples);
    let start = problem.at(vec![0.0; CONSTANTS.len()]);
    let (point, mut free) = problem.search(start.clone());

    let noise = NOISE.max(point.median_error());
    let covariance = solve::inverse(problem.normal_matrix(&point, noise));
    let is_separated = |j: usize| covariance[j][j].sqrt() < SEPARATED;
    free.extend((0..CONSTANTS.len()).filter(|&j| is_separated(j) && !free.contains(&j)).collect::<Vec<_>>());
    let point = problem.refine(point, &free);

    let timing = problem.timing(&point.x);
    let describe = |(j, constant): (usize, &constants::Constant)| {
        let is_tied =
            |&k: &usize| k != j && covariance[j][k].abs() > TIED * (covariance[j][j] * covariance[k][k]).sqrt();
        let tied = (0..CONSTANTS.len()).filter(is_tied).filter(|_| !is_separated(j));
        Fitted {
            section: constant.section,
            name: constant.name,
            was: problem.starts[j],
            fitted: free.contains(&j).then(|| four_digits(constant.get(&timing))),
            separated: is_separated(j),
            tied_to: tied.map(|k| format!("{}.{}", CONSTANTS[k].section, CONSTANTS[k].name)).collect(),
        }
    };
    let constants = CONSTANTS.iter().enumerate().map(describe).collect();
    let [error_before, error_after] = [start, point].map(|point| libm::expm1(point.median_error()));
    Fit { timing, constants, error_before, error_after }
}

fn four_digits(value: f64) -> f64 {
    format!("{value:.3e}").parse().unwrap_or(value)
}

struct Problem<'a> {
    base: &'a Timing,
    samples: &'a [Sample],
    starts: Vec<f64>,
    /// For each constant, the samples that it can change.
    reach: Vec<Vec<usize>>,
}

/// The logarithm of each constant's change, and of each rate's error.
#[derive(Clone)]
struct Point {
    x: Vec<f64>,
    errors: Vec<f64>,
}

impl Point {
    fn cost(&self) -> f64 {
        self.errors.iter().map(|error| libm::hypot(*error, NOISE)).sum()
    }

    fn median_error(&self) -> f64 {
        let mut errors: Vec<_> = self.errors.iter().map(|error| error.abs()).collect();
        errors.sort_by(f64::total_cmp);
        errors.get(errors.len() / 2).copied().unwrap_or(0.0)
    }
}

impl<'a> Problem<'a> {
    fn new(base: &'a Timing, samples: &'a [Sample]) -> Self {
        let starts = CONSTANTS.iter().map(|constant| constant.get(base)).collect();
        let mut problem = Self { base, samples, starts, reach: vec![(0..samples.len()).collect(); CONSTANTS.len()] };
        let start = problem.at(vec![0.0; CONSTANTS.len()]);
        let reach = |j| {
            let ends = [-9.0, 9.0].map(|far| problem.moved(&start, j, far));
            (0..samples.len()).filter(|&i| ends[0].errors[i] != ends[1].errors[i]).collect()
        };
        problem.reach = (0..CONSTANTS.len()).map(reach).collect();
        problem
    }

    fn timing(&self, x: &[f64]) -> Timing {
        let mut timing = self.base.clone();
        CONSTANTS.iter().enumerate().for_each(|(j, constant)| constant.set(&mut timing, self.starts[j], x[j]));
        timing
    }

    fn error(&self, timing: &Timing, i: usize) -> f64 {
        libm::log(seconds(timing, &self.samples[i].work) / self.samples[i].seconds)
    }

    fn at(&self, x: Vec<f64>) -> Point {
        let timing = self.timing(&x);
        Point { errors: (0..self.samples.len()).map(|i| self.error(&timing, i)).collect(), x }
    }

    /// `from`, with constant `j` changed by `stride`.
    fn moved(&self, from: &Point, j: usize, stride: f64) -> Point {
        let mut point = from.clone();
        point.x[j] += stride;
        let timing = self.timing(&point.x);
        self.reach[j].iter().for_each(|&i| point.errors[i] = self.error(&timing, i));
        point
    }

    /// Gives the best point that it finds, and the constants that it changed.
    fn search(&self, mut point: Point) -> (Point, Vec<usize>) {
        let mut free = Vec::new();
        // A constant that was blamed wrongly hides the right ones, so the search goes on once it is put back.
        for _ in 0..MAX_PASSES {
            point = self.free_more(point, &mut free);
            let freed = free.len();
            point = self.put_back(point, &mut free);
            if free.len() == freed {
                break;
            }
        }
        (point, free)
    }

    fn free_more(&self, mut point: Point, free: &mut Vec<usize>) -> Point {
        for _ in 0..MAX_ROUNDS {
            let Some((j, better)) = self.best_change(&point) else { break };
            if !free.contains(&j) {
                free.push(j);
            }
            point = self.refine(better, free);
        }
        point
    }

    fn put_back(&self, mut point: Point, free: &mut Vec<usize>) -> Point {
        for j in free.clone() {
            let others: Vec<_> = free.iter().copied().filter(|&other| other != j).collect();
            let without = self.refine(self.moved(&point, j, -point.x[j]), &others);
            if without.cost() < point.cost() + WORTHWHILE {
                (point, *free) = (without, others);
            }
        }
        point
    }

    fn best_change(&self, from: &Point) -> Option<(usize, Point)> {
        let (mut best, mut least) = (None, from.cost() - WORTHWHILE);
        for j in 0..CONSTANTS.len() {
            let most_gained: f64 = self.reach[j].iter().map(|&i| libm::hypot(from.errors[i], NOISE) - NOISE).sum();
            if from.cost() - most_gained >= least {
                continue;
            }
            for sign in [1.0, -1.0] {
                // Once a stride has made things worse than they were, a longer one will too.
                let points = STRIDES.iter().map(|stride| self.moved(from, j, sign * stride));
                for point in points.take_while(|point| point.cost() < from.cost() + WORTHWHILE) {
                    if point.cost() < least - 1e-3 {
                        (least, best) = (point.cost(), Some((j, point)));
                    }
                }
            }
        }
        best
    }

    /// How each error changes with constant `j`: on the way up, and on the way down.
    fn slopes(&self, point: &Point, j: usize) -> Vec<[f64; 2]> {
        let [up, down] = [SLOPE_STRIDE, -SLOPE_STRIDE].map(|stride| self.moved(point, j, stride).errors);
        let pair = |(i, error): (usize, &f64)| [up[i] - error, error - down[i]].map(|change| change / SLOPE_STRIDE);
        point.errors.iter().enumerate().map(pair).collect()
    }

    /// Gauss-Newton steps on the `free` constants, with weights that make squares of the errors' magnitudes.
    fn refine(&self, mut point: Point, free: &[usize]) -> Point {
        for _ in 0..12 {
            let weights: Vec<_> = point.errors.iter().map(|error| 1.0 / libm::hypot(*error, NOISE)).collect();
            let mean_slopes = |&j: &usize| self.slopes(&point, j).iter().map(|[up, down]| (up + down) / 2.0).collect();
            let columns: Vec<Vec<f64>> = free.iter().map(mean_slopes).collect();
            let downhill: Vec<f64> =
                columns.iter().map(|column| -solve::dot(column, &point.errors, &weights)).collect();
            let stepped = |damping: f64| {
                let (inverse, mut x) = (solve::inverse(solve::gram(&columns, &weights, damping)), point.x.clone());
                for (row, &j) in inverse.iter().zip(free) {
                    x[j] += row.iter().zip(&downhill).map(|(a, b)| a * b).sum::<f64>().clamp(-1.0, 1.0);
                }
                self.at(x)
            };
            match [0.05, 2.0, 50.0].into_iter().map(stepped).find(|next| next.cost() < point.cost() - 1e-3) {
                Some(next) => point = next,
                None => break,
            }
        }
        point
    }

    /// Its inverse is the constants' covariance, if each was known beforehand to within a factor of e. A constant that
    /// shows on one side only is merely bounded by that rate, so the lesser slope counts; but a cost of 0 has one side.
    fn normal_matrix(&self, point: &Point, noise: f64) -> Vec<Vec<f64>> {
        let column = |j: usize| {
            let is_zero = self.starts[j] == 0.0 && point.x[j] <= 0.0;
            let lesser = |&[up, down]: &[f64; 2]| if is_zero || up.abs() < down.abs() { up } else { down };
            self.slopes(point, j).iter().map(lesser).collect()
        };
        let columns: Vec<Vec<f64>> = (0..CONSTANTS.len()).map(column).collect();
        // A rate that the fit misses says less.
        let weights: Vec<_> = point.errors.iter().map(|error| 1.0 / (noise * noise + error * error)).collect();
        solve::gram(&columns, &weights, 1.0)
    }
}
