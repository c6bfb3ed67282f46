//! Elements of the Hecke algebra as expressions, so that one found modulo p serves in every weight.

use std::sync::Arc;

use super::module::Operation;
use crate::arith::Draws;
use crate::padic::Matrix;
use crate::work::Result;

#[derive(Debug, Clone)]
pub enum HeckeOperator {
    Basic(Operation),
    /// `terms[0] · terms[1] + scalar · terms[2]`.
    Combination {
        terms: Arc<[HeckeOperator; 3]>,
        scalar: u64,
    },
}

impl HeckeOperator {
    pub const ONE: Self = Self::Basic(Operation::Hecke(1));

    /// The matrix of the element, given those of the operations.
    pub fn matrix(&self, basic: &impl Fn(Operation) -> Result<Matrix>) -> Result<Matrix> {
        match self {
            Self::Basic(operation) => basic(*operation),
            Self::Combination { terms, scalar } => {
                let product = terms[0].matrix(basic)?.mul(&terms[1].matrix(basic)?);
                Ok(product.add(&terms[2].matrix(basic)?.scale(&(*scalar).into())))
            }
        }
    }
}

/// An endless, fixed sequence of elements of the algebra that some elements generate.
pub struct Walk {
    pool: Vec<HeckeOperator>,
    draws: Draws,
}

impl Walk {
    pub fn new(generators: [HeckeOperator; 2]) -> Self {
        Self {
            pool: [HeckeOperator::ONE].into_iter().chain(generators).collect(),
            draws: Draws::default(),
        }
    }

    pub fn next(&mut self, p: u64) -> HeckeOperator {
        let size = self.pool.len() as u64;
        let picks = [(); 3].map(|()| self.draws.below(size) as usize);
        let terms = Arc::new(picks.map(|at| self.pool[at].clone()));
        let operator = HeckeOperator::Combination { terms, scalar: 1 + self.draws.below(p - 1) };
        self.pool.push(operator.clone());
        operator
    }
}
