//! Ranks over the plane of p and N.

use std::io;

use plotters::prelude::*;

use super::{FONT, INK, axes, centred, chart, page, whole, whole_label};

/// Up to this many levels and primes, each cell has room for its number.
const NUMBERED: (f64, usize) = (40.0, 25);

/// From pale at 0 to dark at 1.
fn shade(share: f64) -> RGBColor {
    let mix = |pale: f64, dark: u8| (pale + share * (f64::from(dark) - pale)) as u8;
    RGBColor(mix(226.0, INK.0), mix(236.0, INK.1), mix(248.0, INK.2))
}

/// `cells` holds (p, N, rank), sorted.
pub fn ranks(title: &str, cells: &[[u64; 3]]) -> io::Result<String> {
    let mut primes: Vec<_> = cells.iter().map(|[p, ..]| *p).collect();
    primes.dedup();
    let [last_level, top] =
        [1, 2].map(|at| cells.iter().map(|c| c[at]).max().unwrap_or(0).max(1) as f64);
    page(title, "Trivial character. A white cell is not stored, or p divides N.", |area| {
        let (map, key) = area.split_horizontally(760);
        let mut grid = chart(&map)
            .build_cartesian_2d(0.5..last_level + 0.5, -0.5..primes.len() as f64 - 0.5)?;
        let prime_at = |y: &f64| whole(*y).and_then(|row| primes.get(row)).map(u64::to_string);
        axes!(grid, "tame level N", "p")
            .disable_mesh()
            .y_labels(primes.len().clamp(2, 26))
            .x_label_formatter(&whole_label)
            .y_label_formatter(&|y| prime_at(y).unwrap_or_default())
            .draw()?;
        for &[p, level, rank] in cells {
            let (x, y) = (level as f64, primes.partition_point(|&q| q < p) as f64);
            let share = rank as f64 / top;
            let corners = [(x - 0.5, y - 0.5), (x + 0.5, y + 0.5)];
            grid.draw_series([Rectangle::new(corners, shade(share).filled())])?;
            if last_level <= NUMBERED.0 && primes.len() <= NUMBERED.1 {
                let style = centred(FONT.1 - 3, if share > 0.55 { &WHITE } else { &BLACK });
                grid.draw_series([Text::new(rank.to_string(), (x, y), style)])?;
            }
        }
        let mut scale = chart(&key).build_cartesian_2d(0.0..1.0, 0.0..top)?;
        axes!(scale, "rank", "")
            .disable_mesh()
            .x_labels(0)
            .set_all_tick_mark_size(5)
            .y_label_formatter(&whole_label)
            .draw()?;
        let band = |step: u32| {
            let (low, high) = (f64::from(step) / 50.0, f64::from(step + 1) / 50.0);
            Rectangle::new([(0.0, low * top), (1.0, high * top)], shade(low).filled())
        };
        scale.draw_series((0..50).map(band))?;
        Ok(())
    })
}
