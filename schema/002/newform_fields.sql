-- The coefficient fields and exact q-expansions of the newforms of dimension up to 20.
--
-- In a JSON array, a fraction or an integer that does not fit 63 bits is a string.

CREATE TABLE classical_fields (
  result       INTEGER NOT NULL REFERENCES results,
  newform      TEXT    NOT NULL UNIQUE,
  polynomial   TEXT    NOT NULL, -- [power]
  coefficients TEXT    NOT NULL  -- [n - 1][power]
);
CREATE INDEX classical_fields_result ON classical_fields (result);

CREATE VIEW newform_field_terms (
  -- The coefficient field Q(a) of each newform of dimension up to 20, by the monic minimal
  -- polynomial of the algebraic integer a. For a rational form that is x.
  -- Key: newform, power
  newform, -- the label of the newform
  power,   -- the power of x, from 0 to the dimension
  coeff    -- the exact coefficient, as text
) AS
SELECT f.newform, CAST(x.key AS INTEGER), CAST(x.value AS TEXT)
FROM classical_fields AS f, json_each(f.polynomial) AS x;

CREATE VIEW newform_terms (
  -- The q-expansion of each newform of dimension up to 20, on the powers of the generator a of
  -- newform_field_terms. Every coordinate has a row, even if it is zero.
  -- Key: newform, n, power
  newform, -- the label of the newform
  n,       -- the power of q, from 1
  power,   -- the power of a, from 0 and below the dimension
  coeff    -- the exact coordinate of a_n, as text: an integer, or a fraction such as -3/2
) AS
SELECT f.newform, CAST(a.key + 1 AS INTEGER), CAST(x.key AS INTEGER), CAST(x.value AS TEXT)
FROM classical_fields AS f, json_each(f.coefficients) AS a, json_each(a.value) AS x;
