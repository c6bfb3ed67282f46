//! One family as a document.

use super::{
    Style, beyond_series, claims, describe, hecke_algebra, introduce_variables,
    later_terms_of_l_series, operator, polynomials, rank_table,
};
use crate::export::document::LaterTerms;
use crate::export::{Cell, Document, Expression, Grid};
use crate::flint::is_prime;
use crate::hida::{Discriminant, Family, HeckePolynomial, LSeries, Part, Space};
use crate::padic::Series;

/// Unless all are asked for, a_l is shown for primes up to this, and for p.
const LAST_PRIME_SHOWN: u64 = 13;

pub fn family(space: &Space, family: &Family, style: &Style) -> Document {
    let label = space.family_label(family.position);
    let mut page = Page { document: Document::new(&label, Some(space.p())), space, family, style };
    page.document.heading(format!("Family {label}"));
    page.document.note(describe(space));
    introduce_variables(&mut page.document, space, style);
    page.document.table("families", rank_table(space, [family].into_iter()));
    page.hecke_algebra();
    page.q_expansions();
    page.polynomials();
    page.l_invariant();
    page.l_series();
    beyond_series::l_vectors(&mut page.document, space, family, style);
    page.document
}

struct Page<'a> {
    document: Document,
    space: &'a Space,
    family: &'a Family,
    style: &'a Style,
}

impl Page<'_> {
    fn hecke_algebra(&mut self) {
        self.document.heading("Hecke algebra");
        let row = |each: &Discriminant| {
            let (root, digits) =
                each.root.as_ref().map(|r| (r.value.to_string(), r.precision)).unzip();
            vec![
                each.part.name().into(),
                each.ell.into(),
                each.lambda.into(),
                root.into(),
                digits.into(),
            ]
        };
        let columns = ["part", "ell", "lambda", "root", "root_prec"];
        self.document.facts("discriminants", &columns, self.family.discriminants.iter().map(row));
        let mut last_rank = 0;
        for part in Part::ALL {
            let rank = self.family.ranks.of(part);
            // A part of the same rank as the one that contains it is the same part.
            let is_distinct = std::mem::replace(&mut last_rank, rank) != rank && rank > 0;
            let best = claims::best_discriminant(self.family, part).filter(|_| is_distinct);
            if is_distinct {
                self.document.note(claims::hecke_algebra(self.space, self.family, part));
            }
            for discriminant in self.family.discriminants.iter().filter(|d| d.part == part) {
                if self.style.all || best == Some(discriminant) {
                    let (part, ell) = (part.name(), discriminant.ell);
                    self.document.value(
                        format!("disc_{part}_{ell}"),
                        format!(
                            "\\mathrm{{disc}}({} | \\mathrm{{{part}}})",
                            operator(self.space, ell)
                        ),
                        self.style.series(&discriminant.series),
                    );
                }
            }
        }
        hecke_algebra::describe(&mut self.document, self.space, self.family, self.style);
    }

    /// What distinguishes the coordinate on `pivot`, in a name and in a symbol.
    fn marks(&self, pivot: u64) -> (String, String) {
        match self.family.pivots.len() {
            1 => Default::default(),
            _ => (format!("_at_{pivot}"), format!("[{pivot}]")),
        }
    }

    fn q_expansions(&mut self) {
        let Self { family, style, .. } = *self;
        if family.q_expansions.is_empty() {
            return;
        }
        self.document.heading("q-expansion");
        if family.pivots.len() > 1 {
            self.document.note(format!(
                "The T_n for n in {:?} are a basis of the cuspidal Hecke algebra. [n] marks the \
                 coordinate on T_n; F[n] is the cusp form dual to T_n.",
                family.pivots,
            ));
        }
        for (&pivot, form) in family.pivots.iter().zip(&family.q_expansions) {
            let (name, mark) = self.marks(pivot);
            if style.all || style.weight.is_some() {
                // The coefficients at the pivots are 0 or 1 by definition.
                let term = |(n, a_n): (u64, &Series)| match n == pivot {
                    true => Expression::exact(1),
                    false if family.pivots.contains(&n) => Expression::exact(0),
                    false => style.series(a_n),
                };
                let terms = [Expression::exact(0)].into_iter().chain((1..).zip(form).map(term));
                let series = Expression::Series("q", terms.collect());
                self.document.value(format!("F{name}"), format!("F{mark}"), series);
                continue;
            }
            let is_shown = |n| is_prime(n) && (n <= LAST_PRIME_SHOWN || n == self.space.p());
            for (n, a_n) in (1..).zip(form).filter(|&(n, _)| is_shown(n)) {
                let symbol = format!("a_{{{n}}}{mark}");
                self.document.value(format!("a_{n}{name}"), symbol, style.series(a_n));
            }
        }
    }

    fn polynomials(&mut self) {
        let Self { space, family, style, .. } = *self;
        let forms = &family.q_expansions;
        let a_p_says_it = forms.len() == 1 && forms[0].len() as u64 >= space.p();
        let is_shown = |polynomial: &&HeckePolynomial| match polynomial.part {
            _ if style.all => true,
            Part::Full if family.ranks.cuspidal == 0 => true,
            Part::Cuspidal => polynomial.ell == space.p() && !a_p_says_it,
            Part::Full | Part::New => false,
        };
        polynomials(&mut self.document, space, family.polynomials.iter().filter(is_shown), style);
    }

    fn l_invariant(&mut self) {
        let Some(invariant) = &self.family.l_invariant else { return };
        // p divides the L-invariant, so the first term that is not stored is 0 modulo p.
        let pad = |terms: &Vec<_>| Series::new(self.space.p(), terms.len() as u32 + 1, terms);
        let coordinates: Vec<_> = invariant.coordinates.iter().map(pad).collect();
        self.document.heading("L-invariant, -2 d log a_p / dk");
        self.document.note(claims::l_invariant(invariant, &coordinates));
        self.document.facts(
            "l_invariants",
            &["mu", "lambda"],
            [vec![invariant.mu.into(), invariant.lambda.into()]],
        );
        for (&pivot, series) in self.family.pivots.iter().zip(&coordinates) {
            let ((name, mark), value) = (self.marks(pivot), self.style.series(series));
            let symbol = format!("\\mathcal{{L}}_{{\\mathrm{{inv}}}}{mark}");
            self.document.value(format!("L_invariant{name}"), symbol, value);
            self.document.bound_later_terms(LaterTerms::AtLeast(1));
        }
    }

    fn l_series(&mut self) {
        let all = &self.family.l_series;
        if all.is_empty() {
            return;
        }
        self.document.heading("L-series, by branch and twist");
        self.document.note(
            "L_p(omega^i chi_D) is the p-adic L-function on the branch i, twisted by the quadratic \
             character of discriminant D. In the table, lambda belongs to the whole family: it is \
             the order in T of that series modulo the maximal ideal.",
        );
        let row = |l: &LSeries| -> Vec<Cell> {
            let (sign, status, proved) =
                (i64::from(l.sign).into(), l.status.name(), l.summand_proved);
            let (lambda, order) = (l.lambda.into(), l.central_order.into());
            vec![l.branch.into(), l.twist.into(), sign, status.into(), lambda, order, proved.into()]
        };
        let columns =
            ["branch", "twist", "sign", "status", "lambda", "central_order", "summand_proved"];
        self.document.table("l_series", Grid::new(&columns, all.iter().map(row)));
        beyond_series::lambdas(&mut self.document, self.space, self.family);
        for LSeries { branch, twist, coordinates, .. } in all {
            let (start, symbol) = self.style.l_series_names(*branch, *twist);
            for (&pivot, series) in self.family.pivots.iter().zip(coordinates) {
                let (name, mark) = self.marks(pivot);
                self.document.value(
                    format!("{start}{name}"),
                    format!("{symbol}{mark}"),
                    self.style.two_variable_series(series),
                );
                self.document.bound_later_terms(later_terms_of_l_series(self.space));
            }
        }
    }
}
