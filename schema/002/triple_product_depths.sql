-- Which triple products rest on an estimate. That follows from the labels, which begin with the
-- levels, so it holds for the rows of every format.

CREATE VIEW triple_product_depths (
  -- Whether the Katz basis of each triple product is known to be deep enough. Where p² divides a
  -- level, its depth is an estimate, which one more block of coefficients tests but does not prove.
  -- Key: p, f, g, h, embedding
  p,         -- the prime
  f,         -- the label of the first newform
  g,         -- the label of the second
  h,         -- the label of the third
  embedding, -- the number of the choice of embeddings, from 1
  depth      -- bounded, or estimated if the digits of value rest on an estimate
) AS
SELECT p, f, g, h, embedding,
       CAST(iif(0 IN (CAST(f AS INTEGER) % (p * p), CAST(g AS INTEGER) % (p * p),
                      CAST(h AS INTEGER) % (p * p)), 'estimated', 'bounded') AS TEXT)
FROM triple_values WHERE status = 'ok';
