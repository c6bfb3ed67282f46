-- The site tables of eigenforms, written as those of `hida.sql` are.

CREATE TEMP VIEW hf_eigenforms (
  -- Ordinary eigenforms over their p-adic fields. Elements are coordinates on 1, θ, θ², ….
  -- Key: label
  label,              -- text: the label of the family, the weight, and the eigenform's letters
  family,             -- text: the label of the family
  p,                  -- integer: the prime
  weight,             -- integer: the weight
  level,              -- integer: the level of the newform
  degree,             -- integer: the degree over Q_p of the field that the coefficients generate
  ramification_index, -- integer: the ramification index of that field
  residue_degree,     -- integer: the degree of its residue field over F_p
  cm,                 -- boolean: whether the newform has complex multiplication
  field_poly,         -- numeric[]: the exact minimal polynomial of θ, from its constant term
  q_prec,             -- integer: q_expansion is known modulo p^q_prec
  q_expansion,        -- numeric[]: a_n, by n from 1 and power of θ; a_p is the unit root
  l_invariant_prec,   -- integer: the L-invariant is known modulo p^l_invariant_prec
  l_invariant_pole,   -- integer: its denominator is p^l_invariant_pole
  l_invariant         -- numeric[]: the numerator of −2 d log a_p / dk, by power of θ
) AS
SELECT e.label, e.family, r.p, e.weight, e.level, e.degree, e.ramification_index,
       e.degree / e.ramification_index, e.cm, e.field, e.prec, e.coefficients, l.prec, l.pole,
       l.numerators
FROM hida_eigenforms AS e
CROSS JOIN results AS r ON r.id = e.result
LEFT JOIN hida_eigenform_l_invariants AS l ON l.eigenform = e.label;

CREATE TEMP VIEW hf_eigenform_l_series (
  -- The p-adic L-series of eigenforms, in T = γ^s − 1. For p = 2, μ and λ are those of L/2.
  -- Key: eigenform, branch, twist
  label,       -- text: the eigenform, the branch and the twist, joined by hyphens, with m for minus
  eigenform,   -- text: the label of the eigenform
  branch,      -- integer: the power of the Teichmüller character
  twist,       -- integer: the fundamental discriminant of the quadratic twist, 1 for none
  mu,          -- text: the least valuation of a coefficient, a fraction
  lambda,      -- integer: the first power of T that has it
  proved,      -- boolean: whether no later coefficient can be smaller
  prec,        -- integer: T^j is known modulo p^(prec − j)
  coefficients -- numeric[]: by power of θ and power of T
) AS
SELECT eigenform || '-' || branch || '-' || replace(twist, '-', 'm'), eigenform, branch, twist, mu,
       lambda, proved, prec, series
FROM hida_eigenform_l_series;
