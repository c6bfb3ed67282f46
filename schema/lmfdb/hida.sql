-- The site tables of Hida families. Each column's comment starts with its PostgreSQL type, and a
-- column of an array type holds JSON here. Shorter rows of an array are padded with NULL.

CREATE TEMP VIEW hf_spaces (
  -- Spaces of ordinary Λ-adic forms.
  -- Key: label
  label,            -- text: p.N.k.a, for the prime, the tame level, the weight class and the orbit
  p,                -- integer: the prime
  level,            -- integer: the tame level N, prime to p
  weight_class,     -- integer: the least weight ≥ 2 of the class modulo p − 1 (modulo 2 for p = 2)
  char_orbit_label, -- text: the letters of the character's Galois orbit modulo N
  char_order,       -- integer: the order of the character
  conrey_index,     -- integer: the least Conrey index modulo N in the orbit
  prec,             -- integer: the highest precision to which the space was computed
  rank,             -- integer: the rank over Z_p[[W]], counting forms, summed over the orbit
  cuspidal_rank,    -- integer: the rank of the cusp forms
  eisenstein_rank,  -- integer: the rank of the Eisenstein series
  new_rank,         -- integer: the rank of the cusp forms that are new at N
  num_families      -- integer: the number of maximal ideals of the Hecke algebra
) AS
SELECT label, p, level, weight_class, char_orbit_label, char_order, conrey_index, prec, rank,
       cuspidal_rank, eisenstein_rank, new_rank,
       (SELECT iif(total(cuspidal_rank + eisenstein_rank) = s.rank, count(*), NULL)
        FROM hida_families WHERE space = s.label)
FROM spaces AS s;

CREATE TEMP VIEW hf_families (
  -- Hida families, with their q-expansions and L-invariants. Weight k is W = γ^(k − 2) − 1.
  -- Key: label
  label,              -- text: the label of the space, and the family's letters
  space,              -- text: the label of the space
  p,                  -- integer: the prime
  level,              -- integer: the tame level
  residue_degree,     -- integer: the degree of the residue field over F_p
  rank,               -- integer: the rank over Z_p[[W]], counting forms
  cuspidal_rank,      -- integer: the rank of the cusp forms
  eisenstein_rank,    -- integer: the rank of the Eisenstein series
  new_rank,           -- integer: the rank of the cusp forms that are new at N
  pivots,             -- integer[]: the first n whose T_n are a basis of the cuspidal Hecke algebra
  q_prec,             -- integer: in q_expansions, W^i is known modulo p^(q_prec − i)
  q_expansions,       -- numeric[]: the echelon basis of cusp forms, by pivot, n from 1, and power of W
  l_invariant_prec,   -- integer: in l_invariant, W^i is known modulo p^(l_invariant_prec − i)
  l_invariant,        -- numeric[]: −2 d log a_p / dk, by pivot and power of W
  l_invariant_mu,     -- integer: its μ-invariant, where proved
  l_invariant_lambda  -- integer: its λ-invariant, where proved
) AS
SELECT f.label, f.space, s.p, s.level, f.residue_degree, f.rank, f.cuspidal_rank, f.eisenstein_rank,
       f.new_rank,
       (SELECT nullif(json_group_array(pivot ORDER BY pivot), '[]')
        FROM (SELECT pivot FROM hida_q_expansions WHERE family = f.label
              UNION SELECT pivot FROM hida_l_invariant_coordinates WHERE family = f.label)),
       (SELECT prec FROM hida_q_expansions WHERE family = f.label),
       (SELECT '[' || group_concat(coefficients ORDER BY pivot) || ']'
        FROM hida_q_expansions WHERE family = f.label),
       (SELECT prec FROM hida_l_invariant_coordinates WHERE family = f.label),
       (SELECT '[' || group_concat(json_remove(series, '$[#-1]') ORDER BY pivot) || ']'
        FROM hida_l_invariant_coordinates WHERE family = f.label),
       l.mu, l.lambda
FROM families AS f
CROSS JOIN hida_spaces AS s ON s.label = f.space
LEFT JOIN hida_l_invariants AS l ON l.family = f.label;

CREATE TEMP VIEW hf_hecke_polynomials (
  -- Characteristic polynomials of Hecke operators over Z_p[[W]], with their discriminants.
  -- Key: owner, part, ell
  label,               -- text: the owner, the part and the prime, joined by hyphens
  owner,               -- text: the label of a space or of a family
  part,                -- text: full, cuspidal or new
  ell,                 -- integer: the prime l, for T_l, or U_l where l divides Np
  prec,                -- integer: W^i is known modulo p^(prec − i)
  coefficients,        -- numeric[]: by power of the variable and power of W
  discriminant,        -- numeric[]: by power of W, where a family's rank exceeds its residue degree
  discriminant_lambda, -- integer: its first power of W with a unit coefficient, if one is stored
  root,                -- numeric: where that is 1, its zero in W
  root_prec            -- integer: the root is known modulo p^root_prec
) AS
SELECT h.owner || '-' || h.part || '-' || h.ell, h.owner, h.part, h.ell, h.prec, h.coefficients,
       d.series, d.lambda, d.root, d.root_prec
FROM hida_polynomials AS h
LEFT JOIN hida_discriminants AS d ON (d.family, d.part, d.ell) = (h.owner, h.part, h.ell);

CREATE TEMP VIEW hf_l_series (
  -- Two-variable p-adic L-series, in W and T = γ^s − 1.
  -- Key: family, branch, twist
  label,          -- text: the family, the branch and the twist, joined by hyphens, with m for minus
  family,         -- text: the label of the family
  branch,         -- integer: the power of the Teichmüller character
  twist,          -- integer: the fundamental discriminant of the quadratic twist, 1 for none
  sign,           -- smallint: the sign of the symbols
  status,         -- text: ok, or why there are no coefficients
  summand_proved, -- boolean: whether the cuspidal symbols are proved to be a summand
  lambda,         -- integer: the order in T modulo the maximal ideal, where the digits show it
  central_order,  -- integer: the generic order of vanishing on (1 + T)² = 1 + W, where proved
  pivots,         -- integer[]: the n whose T_n the coordinates refer to
  prec,           -- integer: W^i T^j is known modulo p^(prec − i − j)
  coefficients    -- numeric[]: by pivot, power of W and power of T; NULL from degree prec on
) AS
SELECT l.family || '-' || l.branch || '-' || replace(l.twist, '-', 'm'), l.family, l.branch, l.twist,
       l.sign, l.status, l.summand_proved, l.lambda, l.central_order,
       (SELECT '[' || group_concat(pivot ORDER BY pivot) || ']' FROM hida_l_series_coordinates
        WHERE (family, branch, twist) = (l.family, l.branch, l.twist)),
       (SELECT prec FROM hida_l_series_coordinates
        WHERE (family, branch, twist) = (l.family, l.branch, l.twist)),
       (SELECT '[' || group_concat(series ORDER BY pivot) || ']' FROM hida_l_series_coordinates
        WHERE (family, branch, twist) = (l.family, l.branch, l.twist))
FROM hida_l_series AS l;
