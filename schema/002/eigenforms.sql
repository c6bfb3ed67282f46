-- The eigenforms of Hida families. An element of an eigenform's field is a JSON array of its
-- coordinates on 1, θ, θ², ….

CREATE TABLE hida_eigenforms (
  result             INTEGER NOT NULL REFERENCES results,
  label              TEXT    NOT NULL UNIQUE,
  family             TEXT    NOT NULL,
  weight             INTEGER NOT NULL,
  degree             INTEGER NOT NULL,
  ramification_index INTEGER NOT NULL,
  level              INTEGER NOT NULL,
  cm                 INTEGER NOT NULL,
  field              TEXT    NOT NULL, -- the exact polynomial of θ, by power
  field_digits       INTEGER NOT NULL, -- its coefficients are below p to this power
  prec               INTEGER NOT NULL,
  coefficients       TEXT    NOT NULL  -- [n - 1][power]
);
CREATE INDEX hida_eigenforms_result ON hida_eigenforms (result);
CREATE INDEX hida_eigenforms_family ON hida_eigenforms (family, weight);

CREATE TABLE hida_eigenform_l_invariants (
  result     INTEGER NOT NULL REFERENCES results,
  eigenform  TEXT    NOT NULL UNIQUE,
  prec       INTEGER NOT NULL,
  pole       INTEGER NOT NULL, -- the denominator is p to this power
  numerators TEXT    NOT NULL, -- [power], modulo p^digits
  digits     INTEGER NOT NULL, -- prec + pole
  value      TEXT    NOT NULL  -- [power], as text in lowest terms
);
CREATE INDEX hida_eigenform_l_invariants_result ON hida_eigenform_l_invariants (result);

CREATE TABLE hida_eigenform_l_series (
  result    INTEGER NOT NULL REFERENCES results,
  eigenform TEXT    NOT NULL,
  branch    INTEGER NOT NULL,
  twist     INTEGER NOT NULL,
  mu        TEXT,
  lambda    INTEGER,
  proved    INTEGER NOT NULL,
  prec      INTEGER NOT NULL,
  series    TEXT    NOT NULL, -- [power][t_power]
  UNIQUE (eigenform, branch, twist)
);
CREATE INDEX hida_eigenform_l_series_result ON hida_eigenform_l_series (result);

CREATE VIEW eigenforms (
  -- The orbits under Galois over Q_p of the ordinary cuspidal eigenforms that are new at the tame level.
  -- Key: label
  label,              -- the label of the family, the weight, and the eigenform's letters
  family,             -- the label of the family
  weight,             -- the weight k ≥ 2; outside the weight class k₀ the character is χω^(k₀ − k)
  degree,             -- the degree over Q_p of the field that the coefficients generate
  ramification_index, -- the ramification index of that field
  residue_degree,     -- the degree of its residue field over F_p
  level,              -- the level of the newform: N, Np, or 4N for p = 2
  cm                  -- 1 if the newform has complex multiplication
) AS
SELECT label, family, weight, degree, ramification_index,
       CAST(degree / ramification_index AS INTEGER), level, cm
FROM hida_eigenforms;

CREATE VIEW eigenform_field_terms (
  -- The monic polynomial of θ, whose powers are a basis of the integers of an eigenform's field.
  -- Key: eigenform, power
  eigenform, -- the label of the eigenform
  power,     -- the power of the variable, up to the degree
  coeff,     -- the coefficient, as text; it is exact
  prec       -- enough digits for arithmetic with all the stored elements of the field
) AS
SELECT e.label, CAST(c.key AS INTEGER), CAST(c.value AS TEXT),
       CAST(max(e.field_digits, e.prec + 2 * coalesce(l.pole, 0)) AS INTEGER)
FROM hida_eigenforms AS e
LEFT JOIN hida_eigenform_l_invariants AS l ON l.eigenform = e.label
CROSS JOIN json_each(e.field) AS c;

CREATE VIEW eigenform_terms (
  -- The q-expansion of each eigenform, in which a_p is the unit root.
  -- Key: eigenform, n, power
  eigenform, -- the label of the eigenform
  n,         -- the power of q
  power,     -- the power of θ
  coeff,     -- the least non-negative residue of that coordinate of a_n, as text
  prec       -- the coordinate is known modulo p^prec
) AS
SELECT e.label, CAST(n.key + 1 AS INTEGER), CAST(c.key AS INTEGER), CAST(c.value AS TEXT), e.prec
FROM hida_eigenforms AS e, json_each(e.coefficients) AS n, json_each(n.value) AS c;

CREATE VIEW eigenform_l_invariant_terms (
  -- The L-invariant −2 d log a_p / dk along the branch through each eigenform.
  -- Key: eigenform, power
  eigenform, -- the label of the eigenform
  power,     -- the power of θ
  coeff,     -- the least non-negative residue of the coordinate, as text; n/d with a denominator
  prec       -- the coordinate is known modulo p^prec
) AS
SELECT l.eigenform, CAST(c.key AS INTEGER), CAST(c.value AS TEXT), l.prec
FROM hida_eigenform_l_invariants AS l, json_each(l.value) AS c;

CREATE VIEW eigenform_l_series (
  -- Iwasawa's invariants of each eigenform's L-series, or of half of it for p = 2, at any depth.
  -- Key: eigenform, branch, twist
  eigenform, -- the label of the eigenform
  branch,    -- the power of the Teichmüller character
  twist,     -- the fundamental discriminant of the quadratic twist, 1 for none
  mu,        -- the least valuation of a coefficient, with v(p) = 1, as text; NULL if none was found
  lambda,    -- the first power of T that has it
  proved     -- 1 if no later coefficient can be smaller; if 0, mu is an upper bound
) AS
SELECT eigenform, branch, twist, mu, lambda, proved
FROM hida_eigenform_l_series;

CREATE VIEW eigenform_l_series_terms (
  -- The terms of each eigenform's L-series, with T = γ^s − 1.
  -- Key: eigenform, branch, twist, t_power, power
  eigenform, -- the label of the eigenform
  branch,    -- the power of the Teichmüller character
  twist,     -- the fundamental discriminant of the quadratic twist, 1 for none
  t_power,   -- the power of T
  power,     -- the power of θ
  coeff,     -- the least non-negative residue of that coordinate of the coefficient, as text
  prec       -- the coordinate is known modulo p^prec
) AS
SELECT l.eigenform, l.branch, l.twist, CAST(t.key AS INTEGER), CAST(c.key AS INTEGER),
       CAST(t.value AS TEXT), CAST(l.prec - t.key AS INTEGER)
FROM hida_eigenform_l_series AS l, json_each(l.series) AS c, json_each(c.value) AS t;
