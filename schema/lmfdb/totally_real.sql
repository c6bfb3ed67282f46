-- The site tables of L-functions of totally real fields, in the form of hida.sql.

CREATE TEMP VIEW trl_values (
  -- Exact values L(ψ, 1 − k) of totally real fields.
  -- Key: name, weight
  label,      -- text: name:weight
  name,       -- text: the name of the field and character
  weight,     -- integer: the weight k
  field,      -- text: the field's polynomial in x
  psi,        -- text: the character, as a manifest writes it
  char_order, -- integer: the order m of ψ, and 1 for a ring class
  coordinates -- text[]: the value on 1, ζ, …, for ζ = exp(2πi / m), as fractions
) AS
SELECT v.name || ':' || v.weight, v.name, v.weight, v.field, f.character, v.char_order, v.coordinates
FROM real_values AS v JOIN real_functions AS f ON f.name = v.name;

CREATE TEMP VIEW trl_series (
  -- p-adic L-functions of totally real fields. Weight k is T = γ^(1 − k) − 1.
  -- Key: name, p, weight_class
  label,           -- text: name:p:weight_class
  name,            -- text: the name of the field and character
  p,               -- integer: the prime
  weight_class,    -- integer: the least weight ≥ 2 of the class modulo p − 1 (modulo 2 for p = 2)
  field,           -- text: the field's polynomial in x
  psi,             -- text: the character, as a manifest writes it
  char_order,      -- integer: the order m of ψ, and 1 for a ring class
  prec,            -- integer: in coefficients, T^i is known modulo p^(prec − i)
  zeta_polynomial, -- numeric[]: the polynomial of ζ = exp(2πi / m) over Z_p, modulo p^prec
  pole,            -- integer: 0, or the q for which ((1 + T)^q − γ^q) L is stored
  lambda,          -- integer: the λ-invariant, where the digits show it
  coefficients,    -- numeric[]: the series, by power of ζ and power of T
  derivative_prec, -- integer: derivative is known modulo p^derivative_prec
  derivative       -- numeric[]: d/ds at an exceptional zero s = 0, by power of ζ
) AS
SELECT s.name || ':' || s.p || ':' || s.weight_class,
       s.name, s.p, s.weight_class, s.field, f.character, s.char_order, s.prec, s.zeta_polynomial,
       s.pole, s.lambda, s.coordinates, d.prec, d.coordinates
FROM real_series AS s JOIN real_functions AS f ON f.name = s.name
LEFT JOIN real_derivatives AS d
  ON (d.name, d.p, d.weight_class) = (s.name, s.p, s.weight_class) AND d.coordinates IS NOT NULL;
