-- The site tables of what a Hida family has beyond its L-series. Their labels are those of
-- hf_l_series.

CREATE TEMP VIEW hf_family_iwasawa (
  -- λ of each family's L-series, or of L/2 for p = 2, however far it lies beyond the precision.
  -- Key: family, branch, twist
  label,  -- text: the family, the branch and the twist, joined by hyphens, with m for minus
  family, -- text: the label of the family
  branch, -- integer: the power of the Teichmüller character
  twist,  -- integer: the fundamental discriminant of the quadratic twist, 1 for none
  lambda, -- integer: the order in T modulo the maximal ideal, if there is a series and a term was found
  proved  -- boolean: true with every λ; without one, whether the series is proved to vanish modulo that ideal
) AS
SELECT family || '-' || branch || '-' || replace(twist, '-', 'm'), family, branch, twist, lambda,
       proved
FROM hida_family_iwasawa;

CREATE TEMP VIEW hf_l_vectors (
  -- The L-series of a basis of all of a family's symbols, where the family has none of its own.
  -- Key: family, branch, twist
  label,           -- text: the family, the branch and the twist, joined by hyphens, with m for minus
  family,          -- text: the label of the family
  branch,          -- integer: the power of the Teichmüller character
  twist,           -- integer: the fundamental discriminant of the quadratic twist, 1 for none
  zeta_polynomial, -- integer[]: the minimal polynomial over F_p of ζ = e(1/order), from its constant term
  paths,           -- text[]: the r whose total measures from r to ∞ are dual to the basis
  prec,            -- integer: W^i T^j is known modulo p^(prec − i − j)
  coefficients     -- numeric[]: by path and by the powers of ζ, W and T; NULL from degree prec on
) AS
SELECT family || '-' || branch || '-' || replace(twist, '-', 'm'), family, branch, twist,
       zeta_polynomial, paths, prec, series
FROM hida_l_vectors;
