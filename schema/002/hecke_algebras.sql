-- The shape of each family's cuspidal Hecke algebra, and its residual representation.

CREATE TABLE hida_hecke_algebras (
  result              INTEGER NOT NULL REFERENCES results,
  family              TEXT    NOT NULL UNIQUE,
  embedding_dimension INTEGER NOT NULL,
  gorenstein_defect   INTEGER NOT NULL,
  reducible           INTEGER NOT NULL,
  cm_rank             INTEGER NOT NULL,
  residual            TEXT,
  discriminant_lambda INTEGER,
  cm_discriminants    TEXT    NOT NULL, -- [field]
  pivots              TEXT    NOT NULL  -- [pivot]
);
CREATE INDEX hida_hecke_algebras_result ON hida_hecke_algebras (result);
CREATE INDEX hida_hecke_algebras_residual ON hida_hecke_algebras (residual);

CREATE TABLE hida_hecke_algebra_discriminants (
  result INTEGER NOT NULL REFERENCES results,
  family TEXT    NOT NULL UNIQUE,
  prec   INTEGER NOT NULL,
  series TEXT    NOT NULL -- [w_power]
);
CREATE INDEX hida_hecke_algebra_discriminants_result ON hida_hecke_algebra_discriminants (result);

CREATE VIEW hecke_algebras (
  -- The cuspidal Hecke algebra T of each family with cusp forms. Its maximal ideal is m, and its
  -- residue field F. Every value is proved.
  -- Key: family
  family,              -- the label of the family
  embedding_dimension, -- the dimension of m/m² over F; 2 means that T is regular, with one smooth branch
  gorenstein_defect,   -- the dimension over F of the socle of T/(p, W), minus 1; 0 means that T is Gorenstein
  reducible,           -- 1 if the residual representation is reducible over the algebraic closure of F
  cm_rank,             -- the rank of the new forms with complex multiplication
  residual,            -- the first family with cusp forms, by tame level dividing N and then by letter, that has the same character and the same T_l modulo m for all l prime to Np; NULL where the proof would take too many primes
  discriminant_lambda, -- the first power of W with a unit coefficient in the discriminant; 0 means that T is étale; NULL if no stored coefficient is a unit
  cm_discriminants,    -- the discriminants of the fields of complex multiplication, as a JSON array
  pivots               -- the first n whose T_n are a basis of T, as a JSON array
) AS
SELECT family, embedding_dimension, gorenstein_defect, reducible, cm_rank, residual,
       discriminant_lambda, cm_discriminants, pivots
FROM hida_hecke_algebras;

CREATE VIEW hecke_algebra_discriminant_terms (
  -- The determinant of the trace form of a cuspidal Hecke algebra on its pivots, as a series in W.
  -- It is stored where the cuspidal rank exceeds the residue degree. Elsewhere it is a unit.
  -- Key: family, w_power
  family,  -- the label of the family
  w_power, -- the power of W
  coeff,   -- the least non-negative residue of the coefficient, as text
  prec     -- the coefficient is known modulo p^prec
) AS
SELECT d.family, CAST(w.key AS INTEGER), CAST(w.value AS TEXT), CAST(d.prec - w.key AS INTEGER)
FROM hida_hecke_algebra_discriminants AS d, json_each(d.series) AS w;
