//! Hecke operators on the modular symbols of one level, at one place.

use super::heilbronn::for_each_heilbronn;
use super::manin::Manin;
use super::relations::{Quotient, Sparse, add_symbols, binomial_power, symmetric_power};
use crate::classical::multimodular::field::Place;
use crate::padic::Matrix;
use crate::symbols::Gl2;
use crate::work::{Result, Stop, poll};

/// The symbols that the involution fixes: each cusp form once, and the Eisenstein series whose ψ
/// is even.
pub struct Symbols<'a> {
    pub manin: &'a Manin,
    pub place: &'a Place,
    quotient: Quotient,
    pub binomials: Vec<u64>,
    stop: Stop<'a>,
}

impl<'a> Symbols<'a> {
    pub fn new(manin: &'a Manin, place: &'a Place, stop: Stop<'a>) -> Result<Self> {
        let binomials = place.field.binomials(manin.width - 1);
        Ok(Self { manin, place, quotient: Quotient::new(manin, place, stop)?, binomials, stop })
    }

    /// The coordinates of a dense row of generators, which is left zero.
    pub fn coordinates(&self, dense: &mut [u64]) -> Matrix {
        let field = self.place.field;
        Sparse::drain(dense, 0, 1, field).combine(&self.quotient.coordinates, field)
    }

    /// Σ c · T_l on rows, over the `terms` (l, c). T_l is U_l if the prime l divides the level.
    pub fn hecke(&self, terms: &[(u64, u64)]) -> Result<Matrix> {
        let (manin, place, width) = (self.manin, self.place, self.manin.width);
        let basis: Vec<_> = self.quotient.basis.iter().map(|&at| manin.generators[at]).collect();
        let mut matrix = Matrix::zero(place.field.ring, basis.len(), basis.len());
        // Binomials times c give the action times c.
        let scaled = |weight: u64| {
            self.binomials.iter().map(|&b| place.field.mul(b, weight)).collect::<Vec<_>>()
        };
        let terms: Vec<(u64, Vec<u64>)> = terms.iter().map(|&(ell, c)| (ell, scaled(c))).collect();
        let (mut images, mut done) = (Vec::new(), 0);
        for on_coset in basis.chunk_by(|a, b| a / width == b / width) {
            if images.len() < on_coset.len() {
                images.resize(on_coset.len(), vec![0; manin.generators.len()]);
            }
            let mut add = |h: Gl2, ell: u64, binomials: &[u64]| {
                let Some(coset) = manin.translate(on_coset[0] / width, h, ell) else { return };
                if width == 1 {
                    return add_symbols(&mut images[0], (manin, place), coset, binomials);
                }
                // In a high weight one coset can take long. The poll below reports the stop.
                if width > 30 && (self.stop)() {
                    return;
                }
                let action = symmetric_power(h, binomials, place.field);
                for (image, symbol) in images.iter_mut().zip(on_coset) {
                    let weights = &action[symbol % width * width..][..width];
                    add_symbols(image, (manin, place), coset, weights);
                }
            };
            for (ell, binomials) in &terms {
                for_each_heilbronn(*ell, |h| add(h, *ell, binomials));
            }
            poll(self.stop)?;
            for image in &mut images[..on_coset.len()] {
                matrix.copy_rows(done, &self.coordinates(image), 0..1);
                done += 1;
            }
        }
        Ok(matrix)
    }

    /// T_l of the sum of the symbols [Y^(k − 2), coset] over `cosets`. T_1 is the identity.
    pub fn image(&self, cosets: &[usize], ell: u64) -> Matrix {
        let (manin, place, field) = (self.manin, self.place, self.place.field);
        let mut image = vec![0; manin.generators.len()];
        for_each_heilbronn(ell, |h| {
            let power =
                binomial_power(field.signed(h.c), field.signed(h.d), &self.binomials, field);
            for coset in cosets.iter().filter_map(|&coset| manin.translate(coset, h, ell)) {
                add_symbols(&mut image, (manin, place), coset, &power);
            }
        });
        self.coordinates(&mut image)
    }
}
