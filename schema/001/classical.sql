-- Classical spaces and newforms, and the Hida families in which the newforms lie.
--
-- Every number is exact. In a JSON array, an entry that does not fit 63 bits is a string.

CREATE TABLE classical_dimensions (
  result           INTEGER NOT NULL REFERENCES results,
  label            TEXT    NOT NULL UNIQUE,
  level            INTEGER NOT NULL,
  weight           INTEGER NOT NULL,
  char_orbit_label TEXT    NOT NULL,
  char_order       INTEGER NOT NULL,
  conrey_index     INTEGER NOT NULL,
  dim              INTEGER NOT NULL,
  cuspidal_dim     INTEGER NOT NULL,
  new_dim          INTEGER NOT NULL
);
CREATE INDEX classical_dimensions_result ON classical_dimensions (result);
CREATE INDEX classical_dimensions_level ON classical_dimensions (level, char_orbit_label, weight);

CREATE TABLE classical_maeda (
  result INTEGER NOT NULL REFERENCES results,
  space  TEXT    NOT NULL UNIQUE,
  maeda  INTEGER
);
CREATE INDEX classical_maeda_result ON classical_maeda (result);

CREATE TABLE classical_polynomials (
  result       INTEGER NOT NULL REFERENCES results,
  space        TEXT    NOT NULL,
  part         TEXT    NOT NULL,
  ell          INTEGER NOT NULL,
  coefficients TEXT    NOT NULL, -- [x_power]
  UNIQUE (space, part, ell)
);
CREATE INDEX classical_polynomials_result ON classical_polynomials (result);

CREATE TABLE classical_polygon_sides (
  result       INTEGER NOT NULL REFERENCES results,
  space        TEXT    NOT NULL,
  part         TEXT    NOT NULL,
  ell          INTEGER NOT NULL,
  position     INTEGER NOT NULL,
  slope        TEXT    NOT NULL,
  multiplicity INTEGER NOT NULL,
  numerator    INTEGER,
  denominator  INTEGER,
  UNIQUE (space, part, ell, position)
);
CREATE INDEX classical_polygon_sides_result ON classical_polygon_sides (result);

CREATE TABLE classical_newforms (
  result INTEGER NOT NULL REFERENCES results,
  label  TEXT    NOT NULL UNIQUE,
  space  TEXT    NOT NULL,
  dim    INTEGER NOT NULL,
  traces TEXT    NOT NULL -- [n - 1]
);
CREATE INDEX classical_newforms_result ON classical_newforms (result);
CREATE INDEX classical_newforms_space ON classical_newforms (space);

CREATE TABLE newform_links (
  result  INTEGER NOT NULL REFERENCES results,
  family  TEXT    NOT NULL,
  newform TEXT    NOT NULL,
  UNIQUE (family, newform)
);
CREATE INDEX newform_links_result ON newform_links (result);
CREATE INDEX newform_links_newform ON newform_links (newform);

CREATE VIEW classical_spaces (
  -- The modular forms of one level, weight and character orbit. Dimensions are over Q.
  -- Key: label
  label,            -- the LMFDB's label N.k.a: the level, the weight and the orbit
  level,            -- the level N
  weight,           -- the weight k
  char_orbit_label, -- the LMFDB's letters for the character's Galois orbit modulo N
  dim,              -- the dimension of all forms, summed over the orbit
  cuspidal_dim,     -- the dimension of the cusp forms
  eisenstein_dim,   -- the dimension of the Eisenstein series
  new_dim,          -- the dimension of the new cusp forms
  maeda,            -- 1 where T_2 on level-one cusp forms is proved to have the full symmetric Galois group, and otherwise NULL
  char_order,       -- the order of the character
  conrey_index      -- the least Conrey index modulo N in the orbit
) AS
SELECT s.label, s.level, s.weight, s.char_orbit_label, s.dim, s.cuspidal_dim,
       CAST(s.dim - s.cuspidal_dim AS INTEGER), s.new_dim, m.maeda, s.char_order, s.conrey_index
FROM classical_dimensions AS s
LEFT JOIN classical_maeda AS m ON m.space = s.label;

CREATE VIEW classical_polynomial_terms (
  -- The characteristic polynomials over Q of T_l, and of U_l for l dividing the level.
  -- Key: space, part, ell, x_power
  space,   -- the label of the classical space
  part,    -- full, cuspidal or new
  ell,     -- the prime l
  x_power, -- the power of the polynomial's variable
  coeff    -- the exact coefficient, as text
) AS
SELECT h.space, h.part, h.ell, CAST(x.key AS INTEGER), CAST(x.value AS TEXT)
FROM classical_polynomials AS h, json_each(h.coefficients) AS x;

CREATE VIEW classical_slopes (
  -- The l-adic valuations of the eigenvalues of T_l or U_l on a classical space.
  -- Key: space, part, ell, position
  space,        -- the label of the classical space
  part,         -- full, cuspidal or new
  ell,          -- the prime l
  position,     -- from 1, by increasing slope
  slope,        -- as text: 3, 3/2, or inf for the eigenvalue zero
  multiplicity, -- the number of eigenvalues with this slope, over the whole character orbit
  numerator,    -- of the slope in lowest terms; NULL for inf
  denominator   -- of the slope in lowest terms; NULL for inf
) AS
SELECT space, part, ell, position, slope, multiplicity, numerator, denominator
FROM classical_polygon_sides;

CREATE VIEW newforms (
  -- The Galois orbits of newforms.
  -- Key: label
  label, -- the LMFDB's label: that of the space, and letters in the order of the traces
  space, -- the label of the classical space
  dim    -- the degree over Q of the coefficient field
) AS
SELECT label, space, dim
FROM classical_newforms;

CREATE VIEW newform_traces (
  -- The traces to Q of each newform's coefficients.
  -- Key: newform, n
  newform, -- the label of the newform
  n,       -- the power of q, from 1
  trace    -- the exact trace of a_n, as text
) AS
SELECT f.label, CAST(a.key + 1 AS INTEGER), CAST(a.value AS TEXT)
FROM classical_newforms AS f, json_each(f.traces) AS a;

CREATE VIEW family_newforms (
  -- The stored newforms in each stored Hida family. A newform lies in a family if, at some prime
  -- above p, it has an ordinary stabilisation to the family's level that belongs to the family.
  -- Key: family, newform
  family,  -- the label of the family
  newform, -- the label of the newform
  p,       -- the family's prime
  level,   -- the newform's level, whose part prime to p divides the family's tame level
  weight   -- the newform's weight
) AS
SELECT l.family, l.newform, s.p, c.level, c.weight
FROM newform_links AS l
CROSS JOIN hida_families AS f ON f.label = l.family
CROSS JOIN hida_spaces AS s ON s.label = f.space
CROSS JOIN classical_newforms AS n ON n.label = l.newform
CROSS JOIN classical_dimensions AS c ON c.label = n.space;
