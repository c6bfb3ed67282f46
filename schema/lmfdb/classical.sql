-- The site tables of classical forms. Their prefix is not the LMFDB's own mf_, so that a site can
-- hold both; the labels are the same.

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
  coefficients,  -- numeric[]: from the constant term on
  slopes,        -- text[]: the distinct l-adic valuations of the roots, increasing, with inf for zero
  multiplicities -- integer[]: the number of roots of each slope
) AS
SELECT space || '-' || part || '-' || ell, space, part, ell, coefficients,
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
  traces,  -- numeric[]: the traces to Q of a_1, a_2, …
  families -- text[]: the labels of the stored families in which it lies
) AS
SELECT f.label, f.space, s.level, s.weight, f.dim, f.traces,
       (SELECT json_group_array(family ORDER BY p, family) FROM family_newforms
        WHERE newform = f.label)
FROM classical_newforms AS f
CROSS JOIN classical_dimensions AS s ON s.label = f.space;
