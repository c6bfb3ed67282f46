-- What a Hida family has beyond its L-series: λ at any depth, and an L-vector where there is no
-- series. Each is a result of its own, so that a stored L-series gains them and stays as it is.

CREATE TABLE hida_family_iwasawa (
  result INTEGER NOT NULL REFERENCES results,
  family TEXT    NOT NULL,
  branch INTEGER NOT NULL,
  twist  INTEGER NOT NULL,
  lambda INTEGER,
  proved INTEGER NOT NULL,
  UNIQUE (family, branch, twist)
);
CREATE INDEX hida_family_iwasawa_result ON hida_family_iwasawa (result);

CREATE TABLE hida_l_vectors (
  result          INTEGER NOT NULL REFERENCES results,
  family          TEXT    NOT NULL,
  branch          INTEGER NOT NULL,
  twist           INTEGER NOT NULL,
  zeta_polynomial TEXT    NOT NULL, -- [x_power]
  paths           TEXT    NOT NULL, -- a JSON array of strings
  prec            INTEGER NOT NULL,
  series          TEXT    NOT NULL, -- [path][power][w_power][t_power]
  UNIQUE (family, branch, twist)
);
CREATE INDEX hida_l_vectors_result ON hida_l_vectors (result);

CREATE VIEW family_iwasawa (
  -- λ of each family's L-series, or of L/2 for p = 2, however far it lies beyond the precision.
  -- Key: family, branch, twist
  family, -- the label of the family
  branch, -- the power of the Teichmüller character
  twist,  -- the fundamental discriminant of the quadratic twist, 1 for none
  lambda, -- the order in T modulo the maximal ideal; NULL if the status is not ok, or no term was found
  proved  -- 1 with every λ; with a NULL, 1 only if the series is proved to vanish modulo that ideal
) AS
SELECT family, branch, twist, lambda, proved
FROM hida_family_iwasawa;

CREATE VIEW l_vectors (
  -- The L-vectors, one for each L-series whose status is not ok. Their coefficients lie in Z_p[ζ],
  -- where ζ = e(1/order) generates the values of the space's Conrey character.
  -- Key: family, branch, twist
  family,         -- the label of the family
  branch,         -- the power of the Teichmüller character
  twist,          -- the fundamental discriminant of the quadratic twist, 1 for none
  rank,           -- the number of paths, which is the rank of the symbols over Z_p[ζ][[W]]
  degree,         -- the rank of Z_p[ζ] over Z_p
  zeta_polynomial -- the minimal polynomial of ζ over F_p, as a JSON array from its constant term; it names the family's prime above p
) AS
SELECT family, branch, twist, CAST(json_array_length(paths) AS INTEGER),
       CAST(json_array_length(series, '$[0]') AS INTEGER), zeta_polynomial
FROM hida_l_vectors;

CREATE VIEW l_vector_terms (
  -- The terms of each L-vector: the L-series of a basis of all the family's symbols of the sign, or of
  -- both signs for p = 2. The Eisenstein symbols are among them.
  -- Key: family, branch, twist, path, power, w_power, t_power
  family,  -- the label of the family
  branch,  -- the power of the Teichmüller character
  twist,   -- the fundamental discriminant of the quadratic twist, 1 for none
  path,    -- r, as text: the symbol has total measure 1 from r to ∞, and 0 on the other paths
  power,   -- u, for the coordinate on ζ^u; 0 alone where the character's values lie in Z_p
  w_power, -- the power of W
  t_power, -- the power of T
  coeff,   -- the least non-negative residue of the coefficient, as text
  prec     -- the coefficient is known modulo p^prec
) AS
SELECT l.family, l.branch, l.twist, CAST(json_extract(l.paths, r.fullkey) AS TEXT),
       CAST(u.key AS INTEGER), CAST(w.key AS INTEGER), CAST(t.key AS INTEGER),
       CAST(t.value AS TEXT), CAST(l.prec - w.key - t.key AS INTEGER)
FROM hida_l_vectors AS l, json_each(l.series) AS r, json_each(r.value) AS u,
     json_each(u.value) AS w, json_each(w.value) AS t;
