//! A fundamental domain of Farey triangles for Γ_0(L): generating paths and their relations.
//!
//! The triangles form a tree. Γ_0(L) pairs the edges on its rim, and one edge of each pair is a
//! generator. Every inner edge is the sum of the two edges beyond it. So a symbol's values on the
//! generators give its value on a representative of every coset, and then on any path.

use super::Gl2;
use super::cosets::Cosets;

/// The summand ± Φ(edge)|`matrix` of a value of Φ.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Term {
    /// Generators come first, then their partners on the rim, then the inner edges.
    pub(crate) edge: u32,
    pub(crate) negated: bool,
    pub(crate) matrix: Gl2,
}

pub(crate) struct Domain {
    cosets: Cosets,
    /// For each coset, a path in it that is an edge or the reverse of one.
    representatives: Vec<Term>,
    generators: Vec<Gl2>,
    partners: Vec<Gl2>,
    /// The two summands of each inner edge, in layers that use earlier edges only.
    layers: Vec<Vec<[usize; 2]>>,
    /// Closed loops. Their vanishing is all that makes values on the generators a symbol.
    loops: Vec<Vec<Gl2>>,
}

/// What an outward edge of a triangle in the tree is.
#[derive(Clone, Copy)]
enum Role {
    Generator,
    Partner,
    /// With the position of the first of the two edges beyond it.
    Inner(usize),
}

fn triangle(edge: Gl2) -> [Gl2; 3] {
    [edge, edge * Gl2::ROTATE, edge * Gl2::ROTATE * Gl2::ROTATE]
}

impl Domain {
    /// For a level above 1, whose first triangle is not elliptic.
    pub(crate) fn new(level: u64) -> Self {
        assert!(level > 1, "level 1 has no whole triangle");
        let cosets = Cosets::new(level);
        let (edges, loops) = Self::grow_tree(&cosets);

        let mut heights = vec![0; edges.len()];
        for (at, &(_, role)) in edges.iter().enumerate().rev() {
            heights[at] = match role {
                Role::Generator => 0,
                Role::Partner => 1,
                Role::Inner(first) => 1 + heights[first].max(heights[first + 1]).max(1),
            };
        }
        let mut order: Vec<_> = (0..edges.len()).collect();
        order.sort_by_key(|&at| heights[at]);

        let unset = Term { edge: 0, negated: false, matrix: Gl2::IDENTITY };
        let mut representatives = vec![unset; cosets.len()];
        let (mut generators, mut partners, mut layers) = (Vec::new(), Vec::new(), Vec::new());
        let mut numbers = vec![0; edges.len()];
        for (number, &at) in order.iter().enumerate() {
            numbers[at] = number;
            let (path, role) = edges[at];
            match role {
                Role::Generator => generators.push(path),
                Role::Partner => {
                    partners.push(path);
                    continue;
                }
                Role::Inner(first) => {
                    layers.resize(heights[at] - 1, Vec::new());
                    layers[heights[at] - 2].push([numbers[first], numbers[first + 1]]);
                }
            }
            for (matrix, negated) in [(path * Gl2::REVERSE, true), (path, false)] {
                representatives[cosets.index(matrix)] =
                    Term { edge: number as u32, negated, matrix };
            }
        }
        Self { cosets, representatives, generators, partners, layers, loops }
    }

    /// The outward edges, breadth first so that their entries stay small, and the loops.
    fn grow_tree(cosets: &Cosets) -> (Vec<(Gl2, Role)>, Vec<Vec<Gl2>>) {
        let root = triangle(Gl2::IDENTITY);
        let (mut in_tree, mut generates) = (vec![false; cosets.len()], vec![false; cosets.len()]);
        root.iter().for_each(|&edge| in_tree[cosets.index(edge)] = true);
        let (mut queue, mut roles, mut loops) = (root.to_vec(), Vec::new(), vec![root.to_vec()]);
        while let Some(&edge) = queue.get(roles.len()) {
            let beyond = triangle(edge * Gl2::REVERSE);
            let (own, reverse) = (cosets.index(edge), cosets.index(beyond[0]));
            if reverse == own {
                loops.push(vec![edge, beyond[0]]);
            } else if reverse == cosets.index(beyond[1]) {
                loops.push(beyond.to_vec());
            } else if !in_tree[reverse] {
                beyond.iter().for_each(|&edge| in_tree[cosets.index(edge)] = true);
                roles.push(Role::Inner(queue.len()));
                queue.extend(&beyond[1..]);
                continue;
            } else if generates[reverse] {
                roles.push(Role::Partner);
                continue;
            }
            generates[own] = true;
            roles.push(Role::Generator);
        }
        (queue.into_iter().zip(roles).collect(), loops)
    }

    pub(crate) fn generators(&self) -> &[Gl2] {
        &self.generators
    }

    pub(crate) fn loops(&self) -> &[Vec<Gl2>] {
        &self.loops
    }

    pub(super) fn partners(&self) -> &[Gl2] {
        &self.partners
    }

    pub(super) fn layers(&self) -> &[Vec<[usize; 2]>] {
        &self.layers
    }

    pub(super) fn edge_count(&self) -> usize {
        self.generators.len()
            + self.partners.len()
            + self.layers.iter().map(Vec::len).sum::<usize>()
    }

    pub(super) fn cosets(&self) -> &Cosets {
        &self.cosets
    }

    pub(super) fn representative(&self, coset: usize) -> Gl2 {
        self.representatives[coset].matrix
    }

    /// Appends the terms of (Φ|g)(path) = Φ(g · path)|g.
    pub(crate) fn push_terms(&self, path: Gl2, g: Gl2, terms: &mut Vec<Term>) {
        (g * path).unimodular_steps(|step| {
            // With step = γ · representative, Φ(step) = Φ(representative)|γ⁻¹.
            let known = self.representatives[self.cosets.index(step)];
            terms.push(Term { matrix: known.matrix * (step.adjugate() * g), ..known });
        });
    }

    /// The terms of the sum of (Φ|g)(path) over `matrices`.
    pub(crate) fn terms(&self, path: Gl2, matrices: &[Gl2]) -> Vec<Term> {
        let mut terms = Vec::with_capacity(4 * matrices.len());
        matrices.iter().for_each(|&g| self.push_terms(path, g, &mut terms));
        terms
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::gamma0_index;

    #[test]
    fn every_coset_has_a_representative_and_terms_lie_in_the_group() {
        for level in 2..200 {
            let domain = Domain::new(level);
            assert_eq!(domain.cosets.len() as u64, gamma0_index(level));
            for coset in 0..domain.cosets.len() {
                assert_eq!(domain.cosets.index(domain.representative(coset)), coset);
            }
            let terms = domain.terms(Gl2::new(17, 5, 91, -33), &[Gl2::IDENTITY]);
            assert!(terms.iter().all(|term| term.matrix.c % level as i64 == 0));
        }
    }

    #[test]
    fn elliptic_points_give_loops() {
        // X_0(13) has two elliptic points of each order, X_0(11) none.
        let lengths = |level| Domain::new(level).loops.iter().map(Vec::len).sum::<usize>();
        assert_eq!((lengths(13), lengths(11)), (3 + 2 * 2 + 2 * 3, 3));
    }
}
