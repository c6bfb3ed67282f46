-- The site tables of classical forms. Their prefix is not the LMFDB's own mf_, so that a site can
-- hold both; the labels are the same.
--
-- PostgreSQL's numeric holds 131072 digits. An array with a longer number is NULL as a whole, so that
-- no gap is taken for a zero, and stands as text in a table cf_long_….

CREATE TEMP VIEW cf_spaces (
  -- Spaces of classical modular forms. Dimensions are over Q.
  -- Key: label
  label,            -- text: N.k.a, for the level, the weight and the character orbit
  level,            -- integer: the level N
  weight,           -- integer: the weight k
  char_orbit_label, -- text: the letters of the character's Galois orbit modulo N
  char_order,       -- integer: the order of the character
  conrey_index,     -- integer: the least Conrey index modulo N in the orbit
  dim,              -- bigint: the dimension of all forms
  cuspidal_dim,     -- bigint: the dimension of the cusp forms
  eisenstein_dim,   -- bigint: the dimension of the Eisenstein series
  new_dim,          -- bigint: the dimension of the new cusp forms
  maeda             -- boolean: true where T_2 in level one is proved to have the full symmetric Galois group
) AS
SELECT label, level, weight, char_orbit_label, char_order, conrey_index, dim, cuspidal_dim,
       eisenstein_dim, new_dim, maeda
FROM classical_spaces;

CREATE TEMP VIEW cf_hecke_polynomials (
  -- Characteristic polynomials over Q of T_l, or U_l, on classical spaces, with their slopes.
  -- Key: space, part, ell
  label,         -- text: the space, the part and the prime, joined by dashes
  space,         -- text: the label of the space
  part,          -- text: full, cuspidal or new
  ell,           -- integer: the prime l
  coefficients,  -- numeric[]: from the constant term on; NULL where cf_long_polynomials has them
  slopes,        -- text[]: the distinct l-adic valuations of the roots, increasing, with inf for zero
  multiplicities -- integer[]: the number of roots of each slope
) AS
SELECT space || '-' || part || '-' || ell, space, part, ell,
       iif(EXISTS (SELECT 1 FROM json_each(coefficients) WHERE length(ltrim(value, '-')) > 131072),
           NULL, coefficients),
       (SELECT json_group_array(slope ORDER BY position) FROM classical_polygon_sides AS s
        WHERE (s.space, s.part, s.ell) = (h.space, h.part, h.ell)),
       (SELECT json_group_array(multiplicity ORDER BY position) FROM classical_polygon_sides AS s
        WHERE (s.space, s.part, s.ell) = (h.space, h.part, h.ell))
FROM classical_polynomials AS h;

CREATE TEMP VIEW cf_newforms (
  -- Galois orbits of newforms, with the Hida families in which they lie.
  -- Key: label
  label,   -- text: the LMFDB's label
  space,   -- text: the label of the space
  level,   -- integer: the level
  weight,  -- integer: the weight
  dim,     -- integer: the degree over Q of the coefficient field
  traces,  -- numeric[]: the traces to Q of a_1, a_2, …; NULL where cf_long_traces has them
  families -- text[]: the labels of the stored families in which it lies
) AS
SELECT f.label, f.space, s.level, s.weight, f.dim,
       iif(EXISTS (SELECT 1 FROM json_each(f.traces) WHERE length(ltrim(value, '-')) > 131072),
           NULL, f.traces),
       (SELECT json_group_array(family ORDER BY p, family) FROM family_newforms
        WHERE newform = f.label)
FROM classical_newforms AS f
CROSS JOIN classical_dimensions AS s ON s.label = f.space;

CREATE TEMP VIEW cf_newform_fields (
  -- The coefficient fields Q(a) and exact q-expansions of the newforms of dimension up to 20. The
  -- numbers are text, which holds fractions and any number of digits.
  -- Key: label
  label,       -- text: the LMFDB's label
  space,       -- text: the label of the space
  dim,         -- integer: the degree over Q of the coefficient field
  field_poly,  -- text[]: the monic minimal polynomial of a, from the constant term on
  coefficients -- text[]: for each of a_1, a_2, …, its coordinates on 1, a, a^2, …
) AS
SELECT f.label, f.space, f.dim, e.polynomial, e.coefficients
FROM classical_fields AS e
CROSS JOIN classical_newforms AS f ON f.label = e.newform;

CREATE TEMP VIEW cf_long_polynomials (
  -- The polynomials of cf_hecke_polynomials with a coefficient of over 131072 digits.
  -- Key: space, part, ell
  label,       -- text: the label in cf_hecke_polynomials
  space,       -- text: the label of the space
  part,        -- text: full, cuspidal or new
  ell,         -- integer: the prime l
  coefficients -- text[]: in decimal, from the constant term on
) AS
SELECT space || '-' || part || '-' || ell, space, part, ell, coefficients
FROM classical_polynomials
WHERE EXISTS (SELECT 1 FROM json_each(coefficients) WHERE length(ltrim(value, '-')) > 131072);

CREATE TEMP VIEW cf_long_traces (
  -- The newforms of cf_newforms with a trace of over 131072 digits.
  -- Key: label
  label,  -- text: the LMFDB's label
  space,  -- text: the label of the space
  level,  -- integer: the level
  weight, -- integer: the weight
  dim,    -- integer: the degree over Q of the coefficient field
  traces  -- text[]: the traces to Q of a_1, a_2, …, in decimal
) AS
SELECT f.label, f.space, s.level, s.weight, f.dim, f.traces
FROM classical_newforms AS f
CROSS JOIN classical_dimensions AS s ON s.label = f.space
WHERE EXISTS (SELECT 1 FROM json_each(f.traces) WHERE length(ltrim(value, '-')) > 131072);
