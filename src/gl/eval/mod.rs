//! Evaluators (OpenGL 1.2.1, 5.1).

mod map;

use super::enable::Enabled;
use super::error::{index_from, one_of};
use super::immediate::{index_color, words};
use super::token::*;
use super::{Context, GlError, Value};
use crate::board::geometry::Mode;
use map::{Axis, MAX_ORDER, Map};

/// The initial control point of each kind of map, in the order of their tokens. It gives the number of components too.
const INITIAL: [&[f32]; 9] = [
    &[1.0, 1.0, 1.0, 1.0],
    &[1.0],
    &[0.0, 0.0, 1.0],
    &[0.0],
    &[0.0, 0.0],
    &[0.0, 0.0, 0.0],
    &[0.0, 0.0, 0.0, 1.0],
    &[0.0, 0.0, 0.0],
    &[0.0, 0.0, 0.0, 1.0],
];

/// The most grid points in one mesh: 2048 a side. One call could otherwise ask for centuries of work.
const MAX_MESH_POINTS: u64 = 1 << 22;

/// The curves, then the surfaces.
pub(super) struct Maps([[Map; INITIAL.len()]; 2]);

impl Default for Maps {
    fn default() -> Self {
        Self([(); 2].map(|()| INITIAL.map(|point| Map { axes: [Axis::CONSTANT; 2], points: vec![padded(point)] })))
    }
}

fn padded(point: &[f32]) -> [f32; 4] {
    std::array::from_fn(|component| point.get(component).copied().unwrap_or(0.0))
}

/// Which kind of map `target` is, among those of one or two parameters.
fn kind(target: u32, parameters: usize) -> Result<usize, GlError> {
    index_from("map", target, [MAP1_COLOR_4, MAP2_COLOR_4][parameters - 1], INITIAL.len())
}

fn check_mesh(sides: [[i32; 2]; 2]) -> Result<(), GlError> {
    let [columns, rows] = sides.map(|[first, last]| (i64::from(last) - i64::from(first) + 1).max(0) as u64);
    if columns.saturating_mul(rows) > MAX_MESH_POINTS {
        return Err(GlError::OutOfMemory("a mesh of more than 2048 x 2048 points"));
    }
    Ok(())
}

/// Evenly spaced values of one parameter.
#[derive(Clone, Copy, PartialEq)]
struct Steps {
    segments: i32,
    domain: [f32; 2],
}

impl Steps {
    fn new(segments: i32, first: f32, last: f32) -> Result<Self, GlError> {
        if segments > 0 {
            Ok(Self { segments, domain: [first, last] })
        } else {
            Err(GlError::bad_value("number of segments", segments))
        }
    }

    /// The last step is exact, so that neighbouring patches meet.
    fn at(self, step: i32) -> f32 {
        let [first, last] = self.domain;
        if step == self.segments { last } else { first + step as f32 * ((last - first) / self.segments as f32) }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Grid {
    curve: Steps,
    surface: [Steps; 2],
}

impl Default for Grid {
    fn default() -> Self {
        let steps = Steps { segments: 1, domain: [0.0, 1.0] };
        Self { curve: steps, surface: [steps; 2] }
    }
}

impl Context {
    pub(crate) fn map1(
        &mut self,
        target: u32,
        u1: f32,
        u2: f32,
        stride: i32,
        order: i32,
        points: &[f32],
    ) -> Result<(), GlError> {
        self.load_map(target, &[[u1, u2]], &[(stride, order)], points)
    }

    #[expect(clippy::too_many_arguments, reason = "they are glMap2's")]
    pub(crate) fn map2(
        &mut self,
        target: u32,
        u1: f32,
        u2: f32,
        ustride: i32,
        uorder: i32,
        v1: f32,
        v2: f32,
        vstride: i32,
        vorder: i32,
        points: &[f32],
    ) -> Result<(), GlError> {
        self.load_map(target, &[[u1, u2], [v1, v2]], &[(ustride, uorder), (vstride, vorder)], points)
    }

    /// How many numbers glMap reads, given each parameter's stride and order; 0 if it will refuse them.
    pub(crate) fn map_len(&self, target: u32, layout: &[(i32, i32)]) -> usize {
        // A capture keeps what another machine would take.
        let most = if self.recorded { MAX_ORDER as u32 } else { self.limits().eval_order };
        Self::checked_map_len(target, layout, most).unwrap_or(0)
    }

    fn checked_map_len(target: u32, layout: &[(i32, i32)], most_order: u32) -> Result<usize, GlError> {
        let components = INITIAL[kind(target, layout.len())?].len();
        layout.iter().try_fold(components, |len, &(stride, order)| {
            if !(1..=most_order as i32).contains(&order) {
                Err(GlError::bad_value("order", order))
            } else if stride < components as i32 {
                Err(GlError::bad_value("stride", stride))
            } else {
                Ok(len.saturating_add((stride as usize).saturating_mul(order as usize - 1)))
            }
        })
    }

    fn load_map(
        &mut self,
        target: u32,
        domains: &[[f32; 2]],
        layout: &[(i32, i32)],
        numbers: &[f32],
    ) -> Result<(), GlError> {
        if numbers.len() < Self::checked_map_len(target, layout, self.limits().eval_order)? {
            return Err(GlError::bad_value("length for the array of control points", numbers.len() as f64));
        }
        if let Some(&[both, _]) = domains.iter().find(|[first, last]| first == last) {
            return Err(GlError::bad_value("value for both ends of the domain", both));
        }
        if self.active_unit() != 0 {
            return Err(GlError::Operation("the active texture unit is not the first"));
        }
        let (mut axes, mut strides) = ([Axis::CONSTANT; 2], [0; 2]);
        for (axis, (&domain, &(stride, order))) in domains.iter().zip(layout).enumerate() {
            (axes[axis], strides[axis]) = (Axis { order: order as usize, domain }, stride as usize);
        }
        let kind = kind(target, layout.len())?;
        let starts = (0..axes[0].order).flat_map(|i| (0..axes[1].order).map(move |j| i * strides[0] + j * strides[1]));
        let points = starts.map(|start| padded(&numbers[start..][..INITIAL[kind].len()])).collect();
        self.maps.0[layout.len() - 1][kind] = Map { axes, points };
        Ok(())
    }

    pub(crate) fn get_map(&self, target: u32, query: u32) -> Result<Value, GlError> {
        let parameters = if target < MAP2_COLOR_4 { 1 } else { 2 };
        let kind = kind(target, parameters)?;
        let map = &self.maps.0[parameters - 1][kind];
        let axes = map.axes[..parameters].iter();
        let numbers: Vec<f32> = match query {
            COEFF => map.points.iter().flat_map(|point| &point[..INITIAL[kind].len()]).copied().collect(),
            ORDER => axes.map(|axis| axis.order as f32).collect(),
            DOMAIN => axes.flat_map(|axis| axis.domain).collect(),
            _ => return Err(GlError::bad_enum("map query", query)),
        };
        Ok(numbers.as_slice().into())
    }

    pub(crate) fn map_grid1(&mut self, n: i32, u1: f32, u2: f32) -> Result<(), GlError> {
        self.state.grid.curve = Steps::new(n, u1, u2)?;
        Ok(())
    }

    pub(crate) fn map_grid2(&mut self, un: i32, u1: f32, u2: f32, vn: i32, v1: f32, v2: f32) -> Result<(), GlError> {
        self.state.grid.surface = [Steps::new(un, u1, u2)?, Steps::new(vn, v1, v2)?];
        Ok(())
    }

    pub(crate) fn eval_coord1(&mut self, u: f32) -> Result<(), GlError> {
        self.evaluate(1, [u, 0.0]);
        Ok(())
    }

    pub(crate) fn eval_coord2(&mut self, u: f32, v: f32) -> Result<(), GlError> {
        self.evaluate(2, [u, v]);
        Ok(())
    }

    pub(crate) fn eval_point1(&mut self, i: i32) -> Result<(), GlError> {
        self.eval_coord1(self.state.grid.curve.at(i))
    }

    pub(crate) fn eval_point2(&mut self, i: i32, j: i32) -> Result<(), GlError> {
        let [u, v] = self.state.grid.surface;
        self.eval_coord2(u.at(i), v.at(j))
    }

    pub(crate) fn eval_mesh1(&mut self, mode: u32, i1: i32, i2: i32) -> Result<(), GlError> {
        let mode = if one_of("mesh mode", mode, &[POINT, LINE])? == POINT { Mode::Points } else { Mode::LineStrip };
        let steps = self.state.grid.curve;
        if self.makes_vertices(1) {
            check_mesh([[i1, i2], [0, 0]])?;
            self.mesh_primitive(1, mode, (i1..=i2).map(|i| [steps.at(i), 0.0]));
        }
        Ok(())
    }

    pub(crate) fn eval_mesh2(&mut self, mode: u32, i1: i32, i2: i32, j1: i32, j2: i32) -> Result<(), GlError> {
        one_of("mesh mode", mode, &[POINT, LINE, FILL])?;
        if !self.makes_vertices(2) || i1 > i2 || j1 > j2 {
            return Ok(());
        }
        check_mesh([[i1, i2], [j1, j2]])?;
        let [u, v] = self.state.grid.surface;
        let at = |i, j| [u.at(i), v.at(j)];
        let row = |j| (i1..=i2).map(move |i| at(i, j));
        match mode {
            POINT => self.mesh_primitive(2, Mode::Points, (j1..=j2).flat_map(row)),
            LINE => {
                (j1..=j2).for_each(|j| self.mesh_primitive(2, Mode::LineStrip, row(j)));
                (i1..=i2).for_each(|i| self.mesh_primitive(2, Mode::LineStrip, (j1..=j2).map(|j| at(i, j))));
            }
            _ => {
                for j in j1..j2 {
                    self.mesh_primitive(2, Mode::QuadStrip, (i1..=i2).flat_map(|i| [at(i, j), at(i, j + 1)]));
                }
            }
        }
        Ok(())
    }

    fn mesh_primitive(&mut self, parameters: usize, mode: Mode, points: impl Iterator<Item = [f32; 2]>) {
        self.open_primitive(mode, self.source);
        points.for_each(|at| self.evaluate(parameters, at));
        self.close_primitive();
    }

    /// The last enabled map from `first` to `last`, which are named as curves, and its number of components.
    fn enabled_map(&self, parameters: usize, first: u32, last: u32) -> Option<(&Map, usize)> {
        let switches = [Enabled::MAP1, Enabled::MAP2][parameters - 1];
        let mut kinds = (first..=last).rev().map(|target| (target - MAP1_COLOR_4) as usize);
        let kind = kinds.find(|&kind| self.is_on(switches.nth(kind)))?;
        Some((&self.maps.0[parameters - 1][kind], INITIAL[kind].len()))
    }

    fn makes_vertices(&self, parameters: usize) -> bool {
        self.enabled_map(parameters, MAP1_VERTEX_3, MAP1_VERTEX_4).is_some()
    }

    /// Sends the vertex at `at`. The current values stand in for disabled maps, and do not change.
    fn evaluate(&mut self, parameters: usize, at: [f32; 2]) {
        let evaluate = |first, last| {
            let (map, components) = self.enabled_map(parameters, first, last)?;
            let mut sums = map.evaluate(at);
            if components < 4 {
                sums[0][3] = 1.0;
            }
            Some(sums)
        };
        let value = |first, last| evaluate(first, last).map(|[value, ..]| value);
        let Some(surface) = evaluate(MAP1_VERTEX_3, MAP1_VERTEX_4) else { return };
        let mut vertex = self.state.current.vertex;

        let color = if self.is_color_index() {
            value(MAP1_INDEX, MAP1_INDEX).and_then(|[index, ..]| index_color(self.visual(), index))
        } else {
            value(MAP1_COLOR_4, MAP1_COLOR_4)
        };
        vertex.color = color.unwrap_or(vertex.color);
        vertex.tex[0] = value(MAP1_TEXTURE_COORD_1, MAP1_TEXTURE_COORD_4).unwrap_or(vertex.tex[0]);
        if parameters == 2 && self.is_on(Enabled::AUTO_NORMAL) {
            vertex.normal = map::surface_normal(surface);
        } else if let Some([x, y, z, _]) = value(MAP1_NORMAL, MAP1_NORMAL) {
            vertex.normal = [x, y, z];
        }
        self.assembly.words += words::PAIR;
        self.assembly.emit(&mut self.fifo, surface[0], &vertex);
    }

    pub(super) fn eval_query(&self, pname: u32) -> Option<Value> {
        let Grid { curve, surface } = self.state.grid;
        Some(match pname {
            MAP1_GRID_DOMAIN => curve.domain.into(),
            MAP1_GRID_SEGMENTS => curve.segments.into(),
            MAP2_GRID_DOMAIN => surface.map(|steps| steps.domain).as_flattened().into(),
            MAP2_GRID_SEGMENTS => surface.map(|steps| steps.segments).into(),
            MAX_EVAL_ORDER => self.limits().eval_order.into(),
            _ => return None,
        })
    }
}
