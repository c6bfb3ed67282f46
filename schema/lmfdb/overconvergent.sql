-- The site tables of overconvergent forms and triple products, written as in hida.sql.

CREATE TEMP VIEW oc_series (
  -- Fredholm series det(1 − t U_p) on the overconvergent forms of one weight, with their slopes.
  -- Key: p, level, weight, char_orbit_label
  label,            -- text: oc.p.N.k.a, for the prime, the tame level, the weight and the orbit
  p,                -- integer: the prime
  level,            -- integer: the tame level N, prime to p
  weight,           -- bigint: the weight
  char_orbit_label, -- text: the letters of the character's Galois orbit modulo N
  prec,             -- integer: the coefficients are known modulo p^prec
  coefficients,     -- numeric[]: by power of t, up to the last that is not zero
  slopes,           -- text[]: the slopes that are proved, in increasing order
  multiplicities    -- integer[]: the multiplicity of each slope
) AS
SELECT printf('oc.%d.%d.%d.%s', p, level, weight, char_orbit_label), p, level, weight,
       char_orbit_label, prec, coefficients,
       (SELECT json_group_array(slope ORDER BY position)
        FROM overconvergent_slopes WHERE result = s.result),
       (SELECT json_group_array(multiplicity ORDER BY position)
        FROM overconvergent_slopes WHERE result = s.result)
FROM overconvergent_series AS s;

CREATE TEMP VIEW oc_families (
  -- Fredholm series det(1 − t U_p) over Z_p[[W]]. Weight k is W = γ^(k − 2) − 1.
  -- Key: p, level, weight_class, char_orbit_label
  label,            -- text: oc.p.N.k.a, for the prime, the tame level, the weight class and the orbit
  p,                -- integer: the prime
  level,            -- integer: the tame level N, prime to p
  weight_class,     -- integer: the least weight ≥ 2 of the class modulo p − 1 (modulo 2 for p = 2)
  char_orbit_label, -- text: the letters of the character's Galois orbit modulo N
  prec,             -- integer: W^i is known modulo p^(prec − i)
  coefficients      -- numeric[]: by power of t and power of W
) AS
SELECT printf('oc.%d.%d.%d.%s', p, level, weight_class, char_orbit_label), p, level, weight_class,
       char_orbit_label, prec, coefficients
FROM overconvergent_families;

CREATE TEMP VIEW oc_triple_products (
  -- Rankin triple product p-adic L-values L_p(f, g, h), one for each choice of embeddings into Z_p.
  -- Key: p, f, g, h, embedding
  label,       -- text: the prime, the three newforms and the choice, joined by hyphens
  p,           -- integer: the prime
  f,           -- text: the label of the first newform
  g,           -- text: the label of the second
  h,           -- text: the label of the third
  embedding,   -- integer: the number of the choice of embeddings, from 1
  embeddings,  -- text[]: congruences that single out the embeddings of f, g and h
  status,      -- text: ok, or why there is no value
  prec,        -- integer: value and abel_jacobi are known modulo p^prec
  value,       -- text: the least non-negative residue, or n/d with d a power of p
  abel_jacobi  -- text: the Abel–Jacobi value, where its formula applies
) AS
SELECT printf('%d-%s-%s-%s-%d', p, f, g, h, embedding), p, f, g, h, embedding,
       json_array(f_embedding, g_embedding, h_embedding), status, prec, value, abel_jacobi
FROM triple_values;

CREATE TEMP VIEW oc_triple_points (
  -- Rational points P on the curve of g with abel_jacobi = multiple · log P modulo p^prec.
  -- Key: p, f, g, h, embedding, question, label
  label,     -- text: the label of the triple product, the curve and the question, joined by hyphens
  p,         -- integer: the prime
  f,         -- text: the label of the first newform
  g,         -- text: the label of the curve's newform
  h,         -- text: the label of the third newform, which is f
  embedding, -- integer: the number of the choice of embeddings, from 1
  curve,     -- numeric[]: a1, a2, a3, a4 and a6
  question,  -- text: what was given: a point, a multiplier, or neither
  status,    -- text: ok, or why the digits give no answer
  prec,      -- integer: the precision of the Abel–Jacobi value that was used
  x,         -- text: the x of P
  y,         -- text: the y of P
  multiple   -- text: a rational number
) AS
SELECT replace(printf('%d-%s-%s-%s-%d-%s-%s', p, f, g, h, embedding, curve, question), ' ', ''),
       p, f, g, h, embedding, curve, question, status, prec, x, y, multiple
FROM triple_points;
