//! From results to records.

use serde_json::json;

use super::tables::{DERIVATIVES, FUNCTIONS, SERIES, VALUES};
use super::{Stage, target};
use crate::export::Cell;
use crate::padic::weight_class;
use crate::store::record::Table;
use crate::store::series::Json;
use crate::store::{Header, Record};
use crate::totally_real::{Derivative, ExactValue, LFunction, PadicSeries};

pub(super) const OVERCONVERGENT: &str = "overconvergent form";
pub(super) const SERIES_ALONE: &str = "series";
pub(super) const NO_ZERO: &str = "no zero at s = 0";

/// An L-function under the name that a manifest gave it.
#[derive(Debug)]
pub struct Named {
    pub name: String,
    pub function: LFunction,
}

impl Named {
    /// A record of one row, of which `cells` follow the name, the field and the character.
    fn record(
        &self,
        stage: Stage,
        at: Option<(u64, u64, u32)>,
        table: &'static Table,
        cells: Vec<Cell>,
    ) -> Record {
        let (p, _, precision) = at.unwrap_or_default();
        let target = target(&self.name, at.map(|(p, class, _)| (p, class)));
        let psi = serde_json::to_string(self.function.psi()).expect("a character is plain data");
        let first = [self.name.clone(), self.function.field().to_string(), psi].map(Cell::from);
        let header = Header { target, item: stage.item(), grade: stage.grade(precision), p };
        Record::new(header, vec![table.row(first.into_iter().chain(cells).collect())])
    }

    pub fn definition(&self) -> Record {
        let cells =
            vec![self.function.field().degree().into(), self.function.psi().to_string().into()];
        self.record(Stage::Definition, None, &FUNCTIONS, cells)
    }

    pub fn value(&self, value: &ExactValue) -> Record {
        let coordinates: Vec<_> = value.coordinates.iter().map(ToString::to_string).collect();
        let cells = vec![
            value.weight.into(),
            value.order.into(),
            value.rational().map(ToString::to_string).into(),
            json!(coordinates).to_string().into(),
            value.method.name().into(),
        ];
        self.record(Stage::Value(value.weight), None, &VALUES, cells)
    }

    pub fn series(&self, series: &PadicSeries) -> Record {
        let (p, class, precision) = (series.p(), series.weight_class, series.precision());
        let mut zeros = Vec::new();
        for (position, zero) in (1..).zip(series.simple_zeros()) {
            let (w, weight) = (zero.in_w(p).map(|w| w.to_string()), zero.weight(p));
            let (k, digits) = weight.map(|k| (k.value.to_string(), k.precision)).unzip();
            zeros.extend(zero.coordinates.iter().enumerate().map(|(power, root)| {
                json!([position, power, root.to_string(), zero.precision, w, k, digits])
            }));
        }
        let cells = vec![
            p.into(),
            class.into(),
            precision.into(),
            series.order.into(),
            series.coordinates.len().into(),
            series.zeta_polynomial.coefficients().to_vec().to_json().into(),
            series.pole.into(),
            series.lambda().into(),
            series.coordinates.to_json().into(),
            json!(zeros).to_string().into(),
            series.method.name().into(),
        ];
        self.record(Stage::Series, Some((p, class, precision)), &SERIES, cells)
    }

    /// `None` stands for an L-function that does not vanish at s = 0.
    pub fn derivative(&self, p: u64, precision: u32, derivative: Option<&Derivative>) -> Record {
        let status = match derivative {
            Some(Derivative { is_overconvergent: true, .. }) => OVERCONVERGENT,
            Some(_) => SERIES_ALONE,
            None => NO_ZERO,
        };
        let (class, coordinates) =
            (weight_class(p, 1), derivative.map(|d| d.coordinates.to_json()));
        let cells =
            vec![p.into(), class.into(), precision.into(), coordinates.into(), status.into()];
        self.record(Stage::Derivative, Some((p, class, precision)), &DERIVATIVES, cells)
    }
}
