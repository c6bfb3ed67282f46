-- Rankin triple products.

CREATE TABLE triple_values (
  result      INTEGER NOT NULL REFERENCES results,
  p           INTEGER NOT NULL,
  f           TEXT    NOT NULL,
  g           TEXT    NOT NULL,
  h           TEXT    NOT NULL,
  embedding   INTEGER NOT NULL,
  f_embedding TEXT    NOT NULL,
  g_embedding TEXT    NOT NULL,
  h_embedding TEXT    NOT NULL,
  status      TEXT    NOT NULL, -- ok, or why there is no value
  prec        INTEGER NOT NULL,
  value       TEXT,
  abel_jacobi TEXT,
  UNIQUE (p, f, g, h, embedding)
);
CREATE INDEX triple_values_result ON triple_values (result);

CREATE TABLE triple_points (
  result    INTEGER NOT NULL REFERENCES results,
  p         INTEGER NOT NULL,
  f         TEXT    NOT NULL,
  g         TEXT    NOT NULL,
  h         TEXT    NOT NULL,
  embedding INTEGER NOT NULL,
  curve     TEXT    NOT NULL,
  question  TEXT    NOT NULL,
  status    TEXT    NOT NULL,
  prec      INTEGER NOT NULL,
  x         TEXT,
  y         TEXT,
  multiple  TEXT,
  UNIQUE (p, f, g, h, embedding, curve, question)
);
CREATE INDEX triple_points_result ON triple_points (result);

CREATE VIEW triple_products (
  -- Rankin triple product p-adic L-values L_p(f, g, h) at the forms' own weights, with a row for
  -- each choice of embeddings into Z_p under which the characters multiply to 1.
  -- Key: p, f, g, h, embedding
  p,           -- the prime
  f,           -- the LMFDB label of the newform whose dual's coefficient is taken
  g,           -- the label of the newform that is depleted and integrated
  h,           -- the label of the third newform
  value,       -- the least non-negative residue as text, or n/d with d a power of p
  prec,        -- value and abel_jacobi are known modulo p^prec
  abel_jacobi, -- the Abel–Jacobi value, or NULL where its formula does not apply
  embedding,   -- the number of the choice of embeddings, from 1
  f_embedding, -- congruences that single out the embedding of f; empty for a rational form
  g_embedding, -- the same for g
  h_embedding  -- the same for h
) AS
SELECT p, f, g, h, value, prec, abel_jacobi, embedding, f_embedding, g_embedding, h_embedding
FROM triple_values WHERE status = 'ok';

CREATE VIEW triple_product_gaps (
  -- The choices of embeddings that have no triple product, though others of the same forms do.
  -- Key: p, f, g, h, embedding
  p,           -- the prime
  f,           -- the label of the first newform
  g,           -- the label of the second
  h,           -- the label of the third
  embedding,   -- the number of the choice of embeddings, from 1
  f_embedding, -- congruences that single out the embedding of f; empty for a rational form
  g_embedding, -- the same for g
  h_embedding, -- the same for h
  reason       -- which form is not ordinary
) AS
SELECT p, f, g, h, embedding, f_embedding, g_embedding, h_embedding, status
FROM triple_values WHERE status <> 'ok';

CREATE VIEW triple_product_points (
  -- Rational points P on the curve of g with abel_jacobi = multiple · log P modulo p^prec. That P
  -- lies on the curve is checked exactly.
  -- Key: p, f, g, h, embedding, curve, question
  p,         -- the prime
  f,         -- the label of the first newform
  g,         -- the label of the curve's newform
  h,         -- the label of the third newform, which is f
  embedding, -- the number of the choice of embeddings, from 1
  curve,     -- [a1, a2, a3, a4, a6]
  question,  -- what the manifest gave: "point (x, y)", "multiplier n" or "least multiplier"
  status,    -- ok, or why the digits give no answer
  x,         -- the x of P, exactly, or NULL
  y,         -- the y of P, exactly, or NULL
  multiple,  -- a rational number, or NULL; 1/n for a point recovered with the multiplier n
  prec       -- the precision of the Abel–Jacobi value that was used
) AS
SELECT p, f, g, h, embedding, curve, question, status, x, y, multiple, prec
FROM triple_points;
