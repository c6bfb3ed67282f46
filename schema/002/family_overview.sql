-- The invariants of a family side by side, for questions that need no join.

CREATE VIEW family_overview (
  -- One row for each family, with the invariants of its space, its Hecke algebra, its L-invariant and
  -- its untwisted L-series. An invariant is NULL where the family has no cusp forms, where its stage
  -- was not computed, or where it is not proved.
  -- Key: family
  family,              -- the label of the family
  space,               -- the label of its space
  p,                   -- the prime
  level,               -- the tame level N
  weight_class,        -- the least weight ≥ 2 of the class
  char_orbit_label,    -- the LMFDB's letters for the character's Galois orbit modulo N
  char_order,          -- the order of the character
  residue_degree,      -- the degree of the residue field over F_p
  rank,                -- the rank over Z_p[[W]], counting forms
  cuspidal_rank,       -- the rank of the cusp forms
  eisenstein_rank,     -- the rank of the Eisenstein series
  new_rank,            -- the rank of the cusp forms that are new at N
  embedding_dimension, -- that of the cuspidal Hecke algebra; 2 means that it is regular
  gorenstein_defect,   -- 0 means that the algebra is Gorenstein
  discriminant_lambda, -- λ of the algebra's discriminant; 0 means that it is étale
  reducible,           -- 1 if the residual representation is reducible
  residual,            -- the first family with that representation and character, at a level that divides N
  cm,                  -- 1 if some new form has complex multiplication, and 0 if none has
  cm_rank,             -- the rank of the new forms with complex multiplication
  status,              -- that of the L-series on branch 0: ok, or why there is none
  lambda,              -- the order in T of that series, or of L/2 for p = 2, modulo the maximal ideal
  central_order,       -- the generic order of vanishing on the central line of branch (weight_class − 2)/2
  l_invariant_mu,      -- μ of the L-invariant as a series in W
  l_invariant_lambda   -- its λ; 0 means that the L-invariant vanishes in no weight
) AS
SELECT f.label, f.space, s.p, s.level, s.weight_class, s.char_orbit_label, s.char_order,
       f.residue_degree, CAST(f.cuspidal_rank + f.eisenstein_rank AS INTEGER), f.cuspidal_rank,
       f.eisenstein_rank, f.new_rank,
       h.embedding_dimension, h.gorenstein_defect, h.discriminant_lambda, h.reducible, h.residual,
       CAST(h.cm_rank > 0 AS INTEGER), h.cm_rank,
       l.status, CAST(coalesce(i.lambda, iif(s.p > 2, l.lambda, NULL)) AS INTEGER), c.central_order,
       v.mu, v.lambda
FROM hida_families AS f
JOIN hida_spaces AS s ON s.label = f.space
LEFT JOIN hida_hecke_algebras AS h ON h.family = f.label
LEFT JOIN hida_l_series AS l ON (l.family, l.branch, l.twist) = (f.label, 0, 1)
LEFT JOIN hida_family_iwasawa AS i ON (i.family, i.branch, i.twist) = (f.label, 0, 1)
LEFT JOIN hida_l_series AS c ON (c.family, c.branch, c.twist) = (f.label, s.weight_class / 2 - 1, 1)
LEFT JOIN hida_l_invariants AS v ON v.family = f.label;
