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

-- greenberg_proofs: How Greenberg's conjecture is proved
-- The untwisted central series of the families of trivial character with new forms, by what
-- central_order says. Where it says nothing, by_weight_2 counts those in which each eigenform of
-- weight 2 vanishes at most once at T = 0, which proves the conjecture for all their new forms.
SELECT CASE WHEN l.central_order IS NOT NULL THEN 'order ' || l.central_order
            WHEN l.status <> 'ok' THEN 'no series'
            WHEN o.new_rank < o.cuspidal_rank THEN 'old forms too'
            WHEN o.p = 2 THEN 'open at 2'
            ELSE 'open' END AS outcome,
       count(*) AS series,
       sum(iif(l.central_order IS NOT NULL, 0, o.new_rank IS (
         SELECT sum(e.degree) FROM eigenforms AS e
         WHERE e.family = o.family AND e.weight = 2 AND EXISTS (
           SELECT 1 FROM eigenform_l_series_terms AS t
           WHERE (t.eigenform, t.branch, t.twist) = (e.label, l.branch, 1)
             AND t.t_power < 2 AND t.coeff <> '0')))) AS by_weight_2,
       substr(min(printf('%07d', o.p * o.level) || o.family), 8) AS least
FROM family_overview AS o
CROSS JOIN l_series AS l ON l.family = o.family
WHERE o.char_order = 1 AND o.new_rank > 0 AND l.twist = 1
  AND (2 * l.branch + 2 - o.weight_class) % max(o.p - 1, 2) = 0
GROUP BY outcome
ORDER BY outcome;

-- greenberg_left: Where neither test proves Greenberg's conjecture
-- The series of greenberg_proofs that neither central_order nor the eigenforms of weight 2 settle.
SELECT o.family, l.branch, l.status, o.cuspidal_rank, o.new_rank
FROM family_overview AS o
CROSS JOIN l_series AS l ON l.family = o.family
WHERE o.char_order = 1 AND o.new_rank > 0 AND l.twist = 1 AND l.central_order IS NULL
  AND (2 * l.branch + 2 - o.weight_class) % max(o.p - 1, 2) = 0
  AND o.new_rank IS NOT (
    SELECT sum(e.degree) FROM eigenforms AS e
    WHERE e.family = o.family AND e.weight = 2 AND EXISTS (
      SELECT 1 FROM eigenform_l_series_terms AS t
      WHERE (t.eigenform, t.branch, t.twist) = (e.label, l.branch, 1)
        AND t.t_power < 2 AND t.coeff <> '0'))
ORDER BY o.p * o.level, o.family, l.branch;

-- l_invariants_by_lambda: How often the L-invariant vanishes
-- The étale families of new forms, by the number of zeros of the L-invariant in the open weight disc.
-- That number is empty where the digits do not prove it.
SELECT v.lambda, count(*) AS families,
       substr(min(printf('%07d', o.p * o.level) || o.family), 8) AS least
FROM family_overview AS o
JOIN l_invariants AS v ON v.family = o.family
WHERE o.new_rank = o.cuspidal_rank
GROUP BY v.lambda
ORDER BY v.lambda NULLS LAST;

-- new_algebra_shapes: The Hecke algebras of the families with new forms
-- Each is counted under the first that applies of etale, regular, Gorenstein and not Gorenstein.
SELECT new_rank < cuspidal_rank AS old_forms_too,
       CASE WHEN cuspidal_rank = residue_degree THEN 'etale'
            WHEN embedding_dimension = 2 THEN 'regular'
            WHEN gorenstein_defect = 0 THEN 'Gorenstein'
            ELSE 'not Gorenstein' END AS shape,
       count(*) AS families, sum(discriminant_lambda IS 1) AS ramified_once,
       substr(min(printf('%07d', p * level) || family), 8) AS least
FROM family_overview
WHERE new_rank > 0 AND embedding_dimension IS NOT NULL
GROUP BY old_forms_too, shape
ORDER BY old_forms_too, families DESC;

-- ramified_in_weight_one: Families that ramify in weight one
-- Families of new forms, for odd p, whose only point of ramification is W = 1/(1 + p) − 1 modulo
-- p^digits. A long root is reduced nine decimal places at a time, to stay within 64 bits.
WITH RECURSIVE
  moduli (p, digits, modulus) AS (
    SELECT DISTINCT p, 1, p FROM spaces WHERE p > 2
    UNION ALL
    SELECT p, digits + 1, modulus * p FROM moduli WHERE modulus * p < 9000000000),
  roots (family, p, level, root, prec) AS (
    SELECT o.family, o.p, o.level, d.root, max(d.root_prec)
    FROM family_overview AS o
    CROSS JOIN discriminants AS d ON d.family = o.family AND d.part = 'cuspidal' AND d.lambda = 1
    WHERE o.new_rank = o.cuspidal_rank AND o.cuspidal_rank > o.residue_degree
    GROUP BY o.family),
  reduced (family, p, level, digits, modulus, rest, residue) AS (
    SELECT family, p, level, max(digits), modulus, root, 0
    FROM roots JOIN moduli USING (p) WHERE digits <= prec GROUP BY family
    UNION ALL
    SELECT family, p, level, digits, modulus, substr(rest, 10),
           (residue * substr('1000000000', 1, length(rest) + 1) + substr(rest, 1, 9)) % modulus
    FROM reduced WHERE rest <> '')
SELECT family, digits
FROM reduced
WHERE rest = '' AND ((1 + p) * residue + p) % modulus = 0
ORDER BY p * level, family;

-- mu_by_reducibility: Where μ vanishes
-- The untwisted series of the families with new forms. A family that has a λ has μ = 0 in every weight.
SELECT l.branch > 0 AS other_branch, o.reducible,
       CASE WHEN l.status <> 'ok' THEN 'no series'
            WHEN i.lambda IS NOT NULL THEN 'mu = 0'
            WHEN i.proved THEN 'zero modulo m'
            ELSE 'undecided' END AS outcome,
       count(*) AS series, substr(min(printf('%07d', o.p * o.level) || o.family), 8) AS least
FROM family_overview AS o
CROSS JOIN l_series AS l ON l.family = o.family AND l.twist = 1
LEFT JOIN family_iwasawa AS i ON (i.family, i.branch, i.twist) = (l.family, l.branch, 1)
WHERE o.new_rank > 0
GROUP BY 1, 2, 3
ORDER BY 1, 2, 3;

-- lambda_against_random: λ beside that of a random series
-- Untwisted series for odd p and trivial character, in families of cuspidal rank one that are the
-- first with their irreducible residual representation. Branch 0 leaves out a_p ≡ 1, which forces a
-- zero. The excess is λ, or half of it, rounded down, on a central branch. In a random series it is at
-- least n with the probability 1/p^n.
WITH RECURSIVE
  chosen AS MATERIALIZED (
    SELECT family, p, weight_class FROM family_overview
    WHERE p > 2 AND char_order = 1 AND cuspidal_rank = 1 AND NOT reducible AND residual = family),
  minus_a_p (family, p, weight_class, rest, residue) AS (
    SELECT c.*, t.coeff, 0 FROM chosen AS c
    CROSS JOIN hecke_polynomial_terms AS t ON (t.owner, t.part, t.ell) = (c.family, 'cuspidal', c.p)
    WHERE t.x_power = 0 AND t.w_power = 0
    UNION ALL
    SELECT family, p, weight_class, substr(rest, 10),
           (residue * substr('1000000000', 1, length(rest) + 1) + substr(rest, 1, 9)) % p
    FROM minus_a_p WHERE rest <> ''),
  series AS (
    SELECT a.p, i.branch, i.lambda, (2 * i.branch + 2 - a.weight_class) % (a.p - 1) = 0 AS central
    FROM minus_a_p AS a
    CROSS JOIN family_iwasawa AS i ON i.family = a.family AND i.twist = 1
    WHERE a.rest = '' AND i.lambda IS NOT NULL AND iif(i.branch = 0, a.residue + 1 < a.p, central))
SELECT branch > 0 AS other_branch, central, p, count(*) AS series,
       sum(lambda >= 1 + central) AS excess_1, round(1.0 * count(*) / p, 1) AS random_1,
       sum(lambda >= 2 + 2 * central) AS excess_2, round(1.0 * count(*) / p / p, 1) AS random_2
FROM series
GROUP BY 1, 2, 3
ORDER BY 1, 2, 3;

-- wrong_parity: λ against the functional equation
-- It should find nothing. On a central branch, λ has the parity of the central order if p is odd. For
-- p = 2, λ is odd exactly if the tame level is 3 or 5 modulo 8.
SELECT o.family, i.branch, i.lambda, l.central_order
FROM family_overview AS o
CROSS JOIN family_iwasawa AS i ON i.family = o.family AND i.twist = 1
CROSS JOIN l_series AS l ON (l.family, l.branch, l.twist) = (i.family, i.branch, 1)
WHERE o.char_order = 1 AND o.new_rank > 0
  AND (2 * i.branch + 2 - o.weight_class) % max(o.p - 1, 2) = 0
  AND i.lambda % 2 <> iif(o.p = 2, o.level % 8 IN (3, 5), l.central_order)
ORDER BY o.p * o.level, o.family, i.branch;

-- curve_lambda_by_prime: λ of curves by prime
-- The untwisted curves with good ordinary reduction, and how many have λ ≥ 2 and λ ≥ 4. For odd p, a
-- random series with a functional equation has these with the probabilities 1/p and 1/p². The largest
-- λ includes multiplicative reduction, and comes with its curve of least conductor.
WITH known AS (
  SELECT p, reduction = 'ordinary' AS good, lambda, coalesce(cremona_label, curve) AS name,
         row_number() OVER (PARTITION BY p ORDER BY lambda DESC, conductor, cremona_label) AS place
  FROM curve_iwasawa JOIN curves USING (curve)
  WHERE twist = 1 AND lambda IS NOT NULL)
SELECT p, sum(good) AS ordinary, sum(good AND lambda >= 2) AS from_2,
       sum(good AND lambda >= 4) AS from_4, max(lambda) AS largest,
       max(iif(place = 1, name, NULL)) AS curve
FROM known
GROUP BY p
ORDER BY p;

-- curves_with_mu: Curves with μ > 0
-- By Greenberg's conjecture on μ, each should have an isogeny of degree p.
SELECT coalesce(cremona_label, curve) AS curve, twist, p, reduction, mu, mu_plus, mu_minus
FROM curve_iwasawa JOIN curves USING (curve)
WHERE mu > 0 OR mu_plus > 0 OR mu_minus > 0
ORDER BY conductor, 1, twist, p;

-- families_with_character: Families with a character
-- The families with new forms whose character is not trivial, by the reducibility of their residual
-- representation. λ is that of branch 0.
SELECT reducible, count(*) AS families, count(lambda) AS with_lambda, max(lambda) AS largest_lambda,
       sum(cuspidal_rank = residue_degree) AS etale, sum(gorenstein_defect > 0) AS not_gorenstein,
       substr(min(printf('%07d', p * level) || family), 8) AS least
FROM family_overview
WHERE char_order > 1 AND new_rank > 0
GROUP BY reducible
ORDER BY reducible;
