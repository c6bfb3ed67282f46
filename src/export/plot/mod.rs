//! Pictures, as SVG.

mod halo;
mod lambda;
mod newton;
mod ranks;

use std::error::Error;
use std::io;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

pub use halo::halo;
pub use lambda::lambda;
pub use newton::{newton, valuations};
pub use ranks::ranks;

const INK: RGBColor = RGBColor(31, 78, 140);
const FAINT: RGBColor = RGBColor(228, 228, 228);
const GREY: RGBColor = RGBColor(110, 110, 110);
const FONT: (&str, u32) = ("sans-serif", 17);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = Result<(), Box<dyn Error>>;

/// A white page with a title and a line of explanation, on the rest of which `draw` draws.
fn page(title: &str, caption: &str, draw: impl FnOnce(&Area) -> Drawn) -> io::Result<String> {
    let mut svg = String::new();
    let paint = |root: Area| -> Drawn {
        root.fill(&WHITE)?;
        let area = root.margin(14, 8, 8, 24).titled(title, (FONT.0, 24))?;
        draw(&area.titled(caption, FONT.into_font().color(&GREY))?.margin(10, 0, 0, 0))?;
        Ok(root.present()?)
    };
    paint(SVGBackend::with_string(&mut svg, (880, 560)).into_drawing_area())
        .map_err(|error| io::Error::other(error.to_string()))?;
    Ok(svg)
}

fn chart<'a, 'b>(area: &'a Area<'b>) -> ChartBuilder<'a, 'a, SVGBackend<'b>> {
    let mut builder = ChartBuilder::on(area);
    builder.x_label_area_size(48).y_label_area_size(68);
    builder
}

/// Axes with `$x` and `$y` as their names, in the style of all our pictures.
macro_rules! axes {
    ($chart:expr, $x:expr, $y:expr) => {
        $chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(super::FAINT)
            .label_style(super::FONT)
            .x_desc($x)
            .y_desc($y)
    };
}
use axes;

fn centred(size: u32, colour: &RGBColor) -> TextStyle<'static> {
    (FONT.0, size).into_font().color(colour).pos(Pos::new(HPos::Center, VPos::Center))
}

/// The label of a tick on an axis that counts: fractions and negative numbers get none.
fn whole(position: f64) -> Option<usize> {
    (position > -1e-6 && (position - position.round()).abs() < 1e-6)
        .then(|| position.round() as usize)
}

fn whole_label(position: &f64) -> String {
    whole(*position).map(|number| number.to_string()).unwrap_or_default()
}
