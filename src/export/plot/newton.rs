//! The Newton polygon of a series or polynomial.

use std::io;

use plotters::prelude::*;

use super::{FONT, GREY, INK, axes, centred, chart, page, whole_label};
use crate::export::Expression;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Point {
    power: i64,
    valuation: i64,
    /// Otherwise the coefficient is zero to its precision, which is a lower bound.
    is_known: bool,
}

/// The variable and the points of a series or polynomial whose coefficients are numbers.
pub fn valuations(value: &Expression, p: u64) -> Option<(&'static str, Vec<Point>)> {
    let (Expression::Series(variable, all) | Expression::Polynomial(variable, all)) = value else {
        return None;
    };
    let mut points = Vec::new();
    for (power, coefficient) in (0..).zip(all) {
        let (number, bound) = match coefficient {
            Expression::Exact(number) => (number, None),
            Expression::Padic(number, precision) => (number, Some(*precision)),
            _ => return None,
        };
        let [above, below] = [number.numerator(), number.denominator()].map(|n| n.valuation(p));
        let known = above.zip(below).map(|(above, below)| i64::from(above) - i64::from(below));
        let point = |valuation| Point { power, valuation, is_known: known.is_some() };
        points.extend(known.or(bound).map(point));
    }
    Some((variable, points))
}

fn lower_hull(points: &[Point]) -> Vec<Point> {
    let mut hull: Vec<Point> = Vec::new();
    for &c in points {
        while let [.., a, b] = hull[..] {
            let turn = (b.power - a.power) * (c.valuation - a.valuation)
                - (b.valuation - a.valuation) * (c.power - a.power);
            // A known point on the line is kept before a bound, so that its side is drawn as known.
            if turn > 0 || (turn == 0 && b.is_known && !(a.is_known && c.is_known)) {
                break;
            }
            hull.pop();
        }
        hull.push(c);
    }
    hull
}

fn slope(a: Point, b: Point) -> String {
    let (rise, run) = (b.valuation - a.valuation, b.power - a.power);
    match num_integer::gcd(rise, run) {
        common if common == run => format!("slope {}", rise / run),
        common => format!("slope {}/{}", rise / common, run / common),
    }
}

pub fn newton(
    title: &str,
    subtitle: Option<&str>,
    variable: &str,
    points: &[Point],
) -> io::Result<String> {
    let caption =
        "The stored terms are drawn. Hollow points and dashed sides are only lower bounds.";
    page(title, caption, |area| {
        let area = &match subtitle {
            Some(text) => area.titled(text, FONT.into_font().color(&GREY))?,
            None => area.clone(),
        };
        let width = points.last().map_or(0, |point| point.power).max(1) as f64;
        let height = points.iter().map(|point| point.valuation).max().unwrap_or(0).max(1) as f64;
        let mut chart = chart(area)
            .build_cartesian_2d(-0.03 * width..1.03 * width, -0.08 * height..1.06 * height)?;
        axes!(chart, format!("power of {variable}"), "valuation of the coefficient")
            .x_labels((width as usize + 1).min(16))
            .y_labels((height as usize + 1).min(12))
            .x_label_formatter(&whole_label)
            .y_label_formatter(&whole_label)
            .draw()?;
        let place = |point: Point| (point.power as f64, point.valuation as f64);
        let hull = lower_hull(points);
        for (&a, &b) in hull.iter().zip(hull.iter().skip(1)) {
            let (from, to) = (place(a), place(b));
            if !(a.is_known && b.is_known) {
                chart.draw_series(DashedLineSeries::new([from, to], 6, 6, GREY.stroke_width(2)))?;
                continue;
            }
            chart.draw_series(LineSeries::new([from, to], INK.stroke_width(2)))?;
            if to.0 - from.0 >= width / 14.0 {
                let middle = EmptyElement::at(((from.0 + to.0) / 2.0, (from.1 + to.1) / 2.0));
                let offset = if a.valuation == b.valuation { (0, 16) } else { (46, -8) };
                chart.draw_series([
                    middle + Text::new(slope(a, b), offset, centred(FONT.1, &INK))
                ])?;
            }
        }
        let style = |point: Point| if point.is_known { INK.filled() } else { GREY.stroke_width(2) };
        chart
            .draw_series(points.iter().map(|&point| Circle::new(place(point), 5, style(point))))?;
        Ok(())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_slopes_are_minus_the_valuations_of_the_roots() {
        // (x − 9)(x² − 3)(x − 1).
        let coefficients = [-27, 30, 6, -10, 1].map(Expression::exact);
        let (_, points) = valuations(&Expression::Polynomial("x", coefficients.into()), 3).unwrap();
        let slopes: Vec<_> = lower_hull(&points).windows(2).map(|w| slope(w[0], w[1])).collect();
        assert_eq!(slopes, ["slope -2", "slope -1/2", "slope 0"]);
    }
}
