-- Queries for `hidadb query NAME` and Datasette. Each starts with "-- name: Title", then a description.

-- lambda_by_prime: λ by prime
-- How many untwisted L-series on branch 0 have each λ. It is empty where there is none, or none is known.
SELECT s.p, coalesce(i.lambda, l.lambda) AS lambda, count(*) AS series
FROM l_series AS l
LEFT JOIN family_iwasawa AS i USING (family, branch, twist)
JOIN families AS f ON f.label = l.family
JOIN spaces AS s ON s.label = f.space
WHERE l.status = 'ok' AND l.branch = 0 AND l.twist = 1
GROUP BY 1, 2
ORDER BY 1, 2;

-- largest_lambda: The largest λ
-- The L-series with the most zeros.
SELECT family, branch, twist, coalesce(i.lambda, l.lambda) AS lambda
FROM l_series AS l
LEFT JOIN family_iwasawa AS i USING (family, branch, twist)
WHERE coalesce(i.lambda, l.lambda) > 0
ORDER BY 4 DESC, family
LIMIT 100;

-- ramified_families: Ramified families
-- A discriminant with λ = 1 proves that the cuspidal Hecke algebra is ramified at its root alone.
SELECT family, min(ell) AS ell, root, root_prec
FROM discriminants
WHERE part = 'cuspidal' AND lambda = 1
GROUP BY family;

-- congruent_families: Families that are not étale
-- Cusp forms that are congruent without being conjugate, with the least λ of a discriminant.
SELECT f.label, f.cuspidal_rank, f.residue_degree, min(d.lambda) AS lambda
FROM families AS f
JOIN discriminants AS d ON d.family = f.label AND d.part = 'cuspidal'
GROUP BY f.label;

-- eisenstein_congruences: Eisenstein congruences
-- Families with both cusp forms and Eisenstein series.
SELECT f.label, s.p, s.level, s.weight_class, f.cuspidal_rank, f.eisenstein_rank
FROM families AS f
JOIN spaces AS s ON s.label = f.space
WHERE f.cuspidal_rank > 0 AND f.eisenstein_rank > 0
ORDER BY s.level, s.p, s.weight_class;

-- exceptional_zeros: Exceptional zeros
-- Families of cuspidal rank one whose stored a_p is 1 in weight 2, with the L-invariant there.
-- It finds those whose q-expansion reaches p.
SELECT f.label, s.p, l.coeff AS l_invariant, l.prec
FROM spaces AS s
CROSS JOIN families AS f ON f.space = s.label
CROSS JOIN q_expansion_terms AS a ON a.family = f.label
CROSS JOIN l_invariant_terms AS l ON l.family = f.label
WHERE s.weight_class = 2 AND s.char_order = 1 AND f.cuspidal_rank = 1
  AND a.n = s.p AND a.w_power = 0 AND a.coeff = '1' AND l.w_power = 0
ORDER BY s.p, s.level;

-- l_invariant_zeros: L-invariants that vanish somewhere
-- λ counts the zeros in the open weight disc.
SELECT family, mu, lambda
FROM l_invariants
WHERE lambda > 0
ORDER BY lambda DESC, family;

-- central_orders: Greenberg's conjecture
-- The generic order of vanishing on the central line, where it is proved. It should be 0 or 1.
SELECT central_order, count(*) AS series
FROM l_series
WHERE central_order IS NOT NULL
GROUP BY central_order;

-- missing_l_series: L-series without terms
-- Where the symbols are no summand or lack multiplicity one, there is an L-vector in place of a series.
SELECT family, branch, twist, status
FROM l_series
WHERE status <> 'ok';

-- ranks_by_prime: Ranks by prime
-- Summed over the stored levels, weight classes and characters.
SELECT p, count(*) AS spaces, sum(cuspidal_rank) AS cuspidal, sum(new_rank) AS new,
       sum(eisenstein_rank) AS eisenstein
FROM spaces
GROUP BY p;

-- largest_residue_fields: The largest residue fields
-- Families by the degree of their residue field over F_p.
SELECT label, residue_degree, rank, new_rank
FROM families
ORDER BY residue_degree DESC, label
LIMIT 100;

-- q_expansion: The q-expansion of a family
-- Give a label such as 11.1.2.a.b. These are the coefficients at W = 0, weight 2 for that class.
SELECT pivot, n, coeff, prec
FROM q_expansion_terms
WHERE family = :family AND w_power = 0
ORDER BY pivot, n;

-- gouvea_mazur: Failures of the Gouvêa–Mazur conjecture
-- Slopes α ≤ n of T_p, with 2α + 2 below both weights, whose multiplicities differ in two weights
-- that are congruent modulo p^n (p − 1).
WITH RECURSIVE
  stored AS (
    SELECT space, ell FROM classical_polynomial_terms WHERE part = 'cuspidal' AND x_power = 0),
  pairs (low, high, k, ell, n, rest) AS (
    SELECT a.label, b.label, a.weight, h.ell, 0, (b.weight - a.weight) / (h.ell - 1)
    FROM classical_spaces AS a
    JOIN stored AS h ON h.space = a.label
    JOIN classical_spaces AS b USING (level, char_orbit_label)
    JOIN stored AS g ON (g.space, g.ell) = (b.label, h.ell)
    WHERE a.level % h.ell > 0 AND a.weight < b.weight AND (b.weight - a.weight) % (h.ell - 1) = 0
    UNION ALL
    SELECT low, high, k, ell, n + 1, rest / ell FROM pairs WHERE rest % ell = 0)
SELECT p.ell AS p, low, high, slope,
       sum(iif(space = low, multiplicity, 0)) AS in_low,
       sum(iif(space = high, multiplicity, 0)) AS in_high
FROM pairs AS p
CROSS JOIN classical_slopes AS s ON s.space IN (low, high) AND s.part = 'cuspidal' AND s.ell = p.ell
WHERE rest % p.ell > 0 AND numerator <= n * denominator AND 2 * numerator < (k - 2) * denominator
GROUP BY p.ell, low, high, slope
HAVING in_low <> in_high;

-- greenberg_by_class: Greenberg's conjecture in each weight class
-- The untwisted series of the new families of trivial character on their central branches, which
-- branches = "central" computes, by their generic order of vanishing on the central line.
SELECT o.p, o.weight_class, sum(l.central_order IS 0) AS order_0,
       sum(l.central_order IS 1) AS order_1, sum(l.central_order IS NULL) AS not_proved
FROM family_overview AS o
JOIN l_series AS l ON l.family = o.family
WHERE o.char_order = 1 AND o.new_rank = o.cuspidal_rank AND l.twist = 1 AND l.status = 'ok'
  AND (2 * l.branch + 2 - o.weight_class) % max(o.p - 1, 2) = 0
GROUP BY o.p, o.weight_class
ORDER BY o.p, o.weight_class;

-- greenberg_open: Where Greenberg's conjecture is not yet proved
-- The same series whose digits prove neither order 0 nor order 1. A higher precision often does.
SELECT o.family, l.branch, o.cuspidal_rank, o.residue_degree
FROM family_overview AS o
JOIN l_series AS l ON l.family = o.family
WHERE o.char_order = 1 AND o.new_rank = o.cuspidal_rank AND l.twist = 1 AND l.status = 'ok'
  AND (2 * l.branch + 2 - o.weight_class) % max(o.p - 1, 2) = 0 AND l.central_order IS NULL
ORDER BY o.p, o.level, o.family, l.branch;

-- large_lambda_without_cm: Large λ without complex multiplication
-- Give a prime. These are its families with new forms, none with complex multiplication, and λ > 2.
SELECT family, lambda, new_rank, residue_degree, reducible
FROM family_overview
WHERE p = :p AND lambda > 2 AND new_rank > 0 AND cm = 0
ORDER BY lambda DESC, level, family;

-- algebra_shapes: The shapes of the Hecke algebras
-- How many cuspidal Hecke algebras that are not étale have each embedding dimension and defect.
SELECT embedding_dimension, gorenstein_defect, count(*) AS families, sum(reducible) AS reducible
FROM family_overview
WHERE cuspidal_rank > residue_degree AND embedding_dimension IS NOT NULL
GROUP BY embedding_dimension, gorenstein_defect
ORDER BY embedding_dimension, gorenstein_defect;

-- non_gorenstein: Hecke algebras that are not Gorenstein
-- The smallest levels come first.
SELECT family, cuspidal_rank, embedding_dimension, gorenstein_defect, reducible
FROM family_overview
WHERE gorenstein_defect > 0
ORDER BY p * level, family;

-- cm_families: Families with complex multiplication
-- Where cm_rank is below the new rank, forms with and without it are congruent.
SELECT o.family, h.cm_discriminants, o.cm_rank, o.new_rank, o.cuspidal_rank, o.embedding_dimension
FROM family_overview AS o
JOIN hecke_algebras AS h ON h.family = o.family
WHERE o.cm = 1
ORDER BY o.p, o.level, o.family;

-- same_residual: The families with one residual representation
-- Give a label such as 3.11.2.a.c. The change of λ with the level is the subject of Emerton, Pollack
-- and Weston's formula.
SELECT family, level, cuspidal_rank, new_rank, lambda
FROM family_overview
WHERE residual = (SELECT residual FROM hecke_algebras WHERE family = :family)
ORDER BY level, family;
