//! The distribution of λ.

use std::io;

use plotters::prelude::*;

use super::{FONT, GREY, INK, axes, centred, chart, page, whole, whole_label};

/// `counts` says how many series have each λ; `None` stands for those with none, or none that is known.
pub fn lambda(title: &str, counts: &[(Option<u64>, u64)]) -> io::Result<String> {
    let total: u64 = counts.iter().map(|(_, count)| count).sum();
    let caption =
        format!("{total} series. The bar ? counts those that have no λ, or none that is known.");
    let unknown = counts.iter().filter_map(|(lambda, _)| *lambda).max().map_or(0, |last| last + 1);
    let top = counts.iter().map(|(_, count)| *count).max().unwrap_or(1) as f64;
    page(title, &caption, |area| {
        let mut chart =
            chart(area).build_cartesian_2d(-0.6..unknown as f64 + 0.6, 0.0..1.08 * top)?;
        let name =
            |x: &f64| if whole(*x) == Some(unknown as usize) { "?".into() } else { whole_label(x) };
        axes!(chart, "λ", "L-series")
            .disable_x_mesh()
            .x_labels((unknown as usize + 2).min(40))
            .x_label_formatter(&name)
            .y_label_formatter(&whole_label)
            .draw()?;
        for &(lambda, count) in counts {
            let (x, y) = (lambda.unwrap_or(unknown) as f64, count as f64);
            let colour = if lambda.is_some() { INK } else { GREY };
            chart.draw_series([Rectangle::new([(x - 0.4, 0.0), (x + 0.4, y)], colour.filled())])?;
            let number = Text::new(count.to_string(), (0, -11), centred(FONT.1, &BLACK));
            chart.draw_series([EmptyElement::at((x, y)) + number])?;
        }
        Ok(())
    })
}
