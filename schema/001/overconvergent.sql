-- Overconvergent forms. Series are JSON, as in hida.sql.

CREATE TABLE overconvergent_series (
  result           INTEGER NOT NULL REFERENCES results,
  p                INTEGER NOT NULL,
  level            INTEGER NOT NULL,
  weight           INTEGER NOT NULL,
  char_orbit_label TEXT    NOT NULL,
  prec             INTEGER NOT NULL,
  coefficients     TEXT    NOT NULL, -- [t_power], each modulo p^prec
  UNIQUE (p, level, weight, char_orbit_label)
);
CREATE INDEX overconvergent_series_result ON overconvergent_series (result);

CREATE TABLE overconvergent_slopes (
  result           INTEGER NOT NULL REFERENCES results,
  p                INTEGER NOT NULL,
  level            INTEGER NOT NULL,
  weight           INTEGER NOT NULL,
  char_orbit_label TEXT    NOT NULL,
  position         INTEGER NOT NULL,
  slope            TEXT    NOT NULL,
  multiplicity     INTEGER NOT NULL,
  UNIQUE (p, level, weight, char_orbit_label, position)
);
CREATE INDEX overconvergent_slopes_result ON overconvergent_slopes (result);

CREATE TABLE overconvergent_families (
  result           INTEGER NOT NULL REFERENCES results,
  p                INTEGER NOT NULL,
  level            INTEGER NOT NULL,
  weight_class     INTEGER NOT NULL,
  char_orbit_label TEXT    NOT NULL,
  prec             INTEGER NOT NULL,
  coefficients     TEXT    NOT NULL, -- [t_power][w_power]
  UNIQUE (p, level, weight_class, char_orbit_label)
);
CREATE INDEX overconvergent_families_result ON overconvergent_families (result);

CREATE VIEW fredholm_terms (
  -- det(1 − t U_p) on all overconvergent forms of one weight, up to the last power of t that is
  -- not zero at the precision.
  -- Key: p, level, weight, char_orbit_label, t_power
  p,                -- the prime
  level,            -- the tame level N, prime to p
  weight,           -- the weight, which may be any integer
  char_orbit_label, -- the letters of the character's Galois orbit, over which this is a product
  t_power,          -- the power of t
  coeff,            -- the least non-negative residue of the coefficient, as text
  prec              -- the coefficient is known modulo p^prec
) AS
SELECT s.p, s.level, s.weight, s.char_orbit_label, CAST(t.key AS INTEGER), CAST(t.value AS TEXT),
       s.prec
FROM overconvergent_series AS s, json_each(s.coefficients) AS t;

CREATE VIEW fredholm_family_terms (
  -- det(1 − t U_p) over Z_p[[W]]: the spectral curve of the eigencurve over one disc of weights.
  -- Key: p, level, weight_class, char_orbit_label, t_power, w_power
  p,                -- the prime
  level,            -- the tame level N, prime to p
  weight_class,     -- the least weight ≥ 2 of the class modulo p − 1 (modulo 2 for p = 2)
  char_orbit_label, -- the letters of the character's Galois orbit, over which this is a product
  t_power,          -- the power of t, up to the last that is not zero at the precision
  w_power,          -- the power of W
  coeff,            -- the least non-negative residue of the coefficient, as text
  prec              -- the coefficient is known modulo p^prec
) AS
SELECT f.p, f.level, f.weight_class, f.char_orbit_label, CAST(t.key AS INTEGER),
       CAST(w.key AS INTEGER), CAST(w.value AS TEXT), CAST(f.prec - w.key AS INTEGER)
FROM overconvergent_families AS f, json_each(f.coefficients) AS t, json_each(t.value) AS w;

CREATE VIEW slopes (
  -- The first slopes of U_p on overconvergent forms: those that the stored digits of the Fredholm
  -- series and a bound on its later terms prove.
  -- Key: p, level, weight, char_orbit_label, position
  p,                -- the prime
  level,            -- the tame level N, prime to p
  weight,           -- the weight
  char_orbit_label, -- the letters of the character's Galois orbit modulo N
  position,         -- from 1, by increasing slope
  slope,            -- the valuation of the eigenvalues, as text: 3 or 3/2
  multiplicity      -- the number of all eigenvalues with this slope, summed over the orbit
) AS
SELECT p, level, weight, char_orbit_label, position, slope, multiplicity
FROM overconvergent_slopes;
