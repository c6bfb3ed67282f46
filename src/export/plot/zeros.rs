//! The zeros of a two-variable L-series, as the weight moves.

use std::ops::RangeInclusive;

use super::draw::{
    Anchor, Canvas, Colour, Figure, Frame, GREY, Key, Label, Marker, NORMAL, ORANGE, Pen, Rect,
    SHADE, Shape, WIDTH, ticks,
};
use super::listed;
use super::tracks::{STEPS, Styles, Track, extend, is_close, repeated, tracks};
use crate::export::count;
use crate::export::hida::l_series_symbol;
use crate::hida::{Zeros, ZerosAt};
use crate::padic::{gamma, gamma_valuation};

/// More would not be told apart on the page.
pub const MOST_WEIGHTS: i64 = 150;

const CENTRAL_LINE: Pen = Pen::solid(Colour(245, 205, 120), 4.5);
const CENTRAL: Marker = Marker { shape: Shape::Circle, radius: 3.5, edge: ORANGE, fill: None };
const BOUND: Pen = Pen::dashed(GREY, 0.9);
const AT_LEAST: Marker = Marker::hollow(Shape::Triangle, 2.6, GREY);

/// From weight 2 through a whole power of p, where the page has room for one.
fn usual_weights(p: u64) -> RangeInclusive<i64> {
    let power = (1..=5).map(|n| (p as i64).saturating_pow(n)).take_while(|&n| n <= 32).last();
    2..=2 + power.unwrap_or(p as i64).clamp(24, 100)
}

/// `weights` are at most [`MOST_WEIGHTS`], and at least one.
pub fn zeros(label: &str, zeros: &Zeros, weights: Option<RangeInclusive<i64>>) -> Figure {
    let (p, width) = (zeros.p, u64::from(gamma_valuation(zeros.p)) + 2);
    let weights = weights.unwrap_or_else(|| usual_weights(p));
    let at_step = |step: u64| (step as f64 / STEPS as f64, zeros.at_generic_point(step, STEPS));
    let generic: Vec<_> = (1..=width * STEPS).map(at_step).collect();
    let integral: Vec<_> = weights.clone().map(|k| (k as f64, zeros.in_weight(k))).collect();
    let heights = Heights::new(generic.iter().chain(&integral).map(|(_, found)| found));

    let mut canvas = Canvas::new(WIDTH, 250.0);
    let y = (-0.04 * heights.top(), 1.07 * heights.top());
    let whole = Frame::new(&canvas, (0.0, width as f64), y);
    let left = Frame { area: Rect { right: 180.0, ..whole.area }, ..whole };
    let (first, last) = (*weights.start() as f64, *weights.end() as f64);
    let margin = (0.025 * (last - first)).max(0.9);
    let right =
        Frame { area: Rect { left: 194.0, ..whole.area }, x: (first - margin, last + margin), y };
    let lines = |part: fn(&ZerosAt) -> Vec<f64>| {
        tracks(&generic.iter().map(|(x, found)| (*x, part(found))).collect::<Vec<_>>())
    };
    let (central, others) = (lines(|at| repeated(&at.central)), lines(|at| repeated(&at.others)));
    let counts = integral.iter().flat_map(|(_, found)| &found.others).map(|&(_, count)| count);
    let styles = Styles::new(counts.chain(others.iter().map(|track| track.multiplicity)));
    draw_bounds(&mut canvas, &left, &generic, &heights);
    let mut draw =
        |track: &Track, pen| canvas.line(track.points.iter().map(|&at| left.at(at)), pen);
    central.iter().for_each(|track| draw(track, CENTRAL_LINE));
    others.iter().for_each(|track| draw(track, styles.of(track.multiplicity).0));
    draw_weights(&mut canvas, &right, &integral, &heights, &styles);
    if zeros.lambda == 0 {
        let middle = right.at(((first + last) / 2.0, heights.top() / 2.0));
        canvas.label(Label::new("no zeros", middle, Anchor::Middle, NORMAL).coloured(GREY));
    }
    let mut levels = ticks(0.0, heights.finite, 8, 0.5);
    levels.extend(heights.infinite.map(|height| (height, "$∞$".into())));
    left.x_axis(&mut canvas, &ticks(0.0, width as f64, 4, 1.0), &format!("$v_{{{p}}}(W)$"));
    left.y_axis(&mut canvas, &levels, Some(&format!("$v_{{{p}}}(T)$ at a zero")));
    right.x_axis(&mut canvas, &weight_ticks(&weights, p), "weight $k$");
    right.y_axis(&mut canvas, &levels, None);

    let title = format!("Zeros of ${}$", l_series_symbol(zeros.branch, zeros.twist, "W, T"));
    let forms = match zeros.rank {
        1 => String::new(),
        rank => format!(" for each of its {rank} forms"),
    };
    let subtitle = format!("Family {label}, with $λ = {}${forms}", zeros.lambda);
    let mut figure = Figure::new(title, subtitle, canvas);
    if zeros.is_zero_on_central_line {
        figure.explain(Key::Both(CENTRAL_LINE, CENTRAL), "on the central line $(1 + T)^2 = 1 + W$");
    }
    styles.named().for_each(|((pen, marker), name)| figure.explain(Key::Both(pen, marker), name));
    let is_open = |(_, found): &(f64, ZerosAt)| found.undecided.is_some();
    if generic.iter().chain(&integral).any(is_open) {
        figure.explain(Key::Both(BOUND, AT_LEAST), "lower bound for the other zeros");
    }
    if generic.iter().any(is_open) {
        figure.explain(Key::Area(SHADE), "beyond the stored digits");
    }
    describe(&mut figure, zeros, &integral);
    figure
}

/// Where valuations stand on the vertical axis.
struct Heights {
    /// The greatest number on it. A higher bound is drawn here, where it is still true.
    finite: f64,
    /// The row of T = 0, if a zero is proved to lie there.
    infinite: Option<f64>,
}

impl Heights {
    fn new<'a>(all: impl Iterator<Item = &'a ZerosAt> + Clone) -> Self {
        let proved = all.clone().flat_map(|found| found.central.iter().chain(&found.others));
        let proved = proved.map(|(valuation, _)| valuation.to_f64());
        let highest = proved.clone().filter(|height| height.is_finite()).fold(1.0, f64::max).ceil();
        let bounds = all.filter_map(|found| found.undecided).map(|(bound, _)| bound.to_f64());
        let finite = bounds.fold(highest, f64::max).ceil().min(highest + 1.0);
        let infinite = proved.into_iter().any(f64::is_infinite).then_some(1.15 * finite);
        Self { finite, infinite }
    }

    fn top(&self) -> f64 {
        self.infinite.unwrap_or(self.finite)
    }
}

/// Shades where the zeros may lie that the digits do not decide.
fn draw_bounds(canvas: &mut Canvas, frame: &Frame, samples: &[(f64, ZerosAt)], heights: &Heights) {
    for run in samples.chunk_by(|a, b| a.1.undecided.is_some() == b.1.undecided.is_some()) {
        let mut graph = Vec::new();
        for (x, bound) in run.iter().filter_map(|(x, found)| Some((*x, found.undecided?.0))) {
            extend(&mut graph, (x, bound.to_f64().min(heights.finite)));
        }
        if graph.len() > 1 {
            canvas.fill(frame.above(&graph), SHADE);
            canvas.line(graph.iter().map(|&point| frame.at(point)), BOUND);
        }
    }
}

fn draw_weights(
    canvas: &mut Canvas,
    frame: &Frame,
    weights: &[(f64, ZerosAt)],
    heights: &Heights,
    styles: &Styles,
) {
    let scale = (frame.units().0 / 8.0).clamp(0.35, 1.0);
    for (k, ZerosAt { central, others, undecided }) in weights {
        let mut mark = |height: f64, marker: Marker| {
            canvas.mark(frame.at((*k, height.min(heights.top()))), marker.scaled(scale));
        };
        if let Some((bound, _)) = undecided {
            let height = bound.to_f64().min(heights.finite);
            // A marker that may come to stand on it must not hide it.
            let is_shared = others.iter().any(|(other, _)| is_close(other.to_f64(), height));
            mark(height, AT_LEAST.scaled(if is_shared { 1.6 } else { 1.0 }));
        }
        central.iter().for_each(|(valuation, _)| mark(valuation.to_f64(), CENTRAL));
        others.iter().for_each(|&(valuation, count)| mark(valuation.to_f64(), styles.of(count).1));
    }
}

/// The valuations depend on k − 2 in Z_p, so the ticks are at 2 modulo a power of p where they can be.
fn weight_ticks(weights: &RangeInclusive<i64>, p: u64) -> Vec<(f64, String)> {
    let span = weights.end() - weights.start();
    let powers = (0..8).map(|n| (p as i64).saturating_pow(n));
    match powers.into_iter().find(|step| span / step <= 10).filter(|step| span / step >= 2) {
        Some(step) => {
            let marked = weights.clone().filter(|k| (k - 2) % step == 0);
            marked.map(|k| (k as f64, format!("${k}$"))).collect()
        }
        None => {
            let marked = ticks((weights.start() - 2) as f64, (weights.end() - 2) as f64, 8, 1.0);
            marked.into_iter().map(|(k, _)| (k + 2.0, format!("${}$", k + 2.0))).collect()
        }
    }
}

fn describe(figure: &mut Figure, zeros: &Zeros, weights: &[(f64, ZerosAt)]) {
    let Zeros { p, rank, precision, .. } = *zeros;
    if zeros.lambda == 0 {
        let series = if p == 2 { "Half of the series" } else { "The series" };
        return figure.remark(format!("{series} is a unit, so it has no zero in any weight."));
    }
    figure.remark(format!(
        "The valuations of the zeros in the open unit disc: on the left at a generic point $W$ of \
         each valuation, and on the right at $W = {}^{{k-2}} - 1$.",
        gamma(p),
    ));
    if rank > 1 {
        figure.remark(format!("The zeros of the {rank} forms are drawn together."));
    }
    if zeros.is_zero_on_central_line {
        let count = if p == 2 { "two zeros" } else { "one zero" };
        figure.remark(format!(
            "By the functional equation, each form has {count} on the central line."
        ));
    }
    if zeros.has_other_zeros() {
        figure.remark(format!("The series is known modulo $({p}, W, T)^{{{precision}}}$."));
    }
    let open: Vec<_> =
        weights.iter().filter_map(|(k, found)| Some((k, found.undecided?))).collect();
    let place = |(k, (bound, number)): &(&f64, (_, usize))| {
        format!("$v(T) ≥ {bound}$ for {} in weight ${k}$", count(*number, "zero"))
    };
    match open.len() {
        0 => {}
        1..=3 => figure.remark(format!("That shows only {}.", listed(open.iter().map(place), 3))),
        count => figure.remark(format!(
            "In {count} of these weights, that gives only a bound for some zeros."
        )),
    }
}
