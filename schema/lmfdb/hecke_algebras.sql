-- The site table of the Hecke algebras. Its labels are those of hf_families.

CREATE TEMP VIEW hf_hecke_algebras (
  -- The cuspidal Hecke algebra T of each family with cusp forms, and its residual representation.
  -- Key: label
  label,               -- text: the label of the family
  embedding_dimension, -- integer: the dimension of m/m² over the residue field; 2 if T is regular
  gorenstein_defect,   -- integer: the dimension of the socle of T/(p, W), minus 1; 0 if T is Gorenstein
  reducible,           -- boolean: whether the residual representation is reducible over the algebraic closure
  residual,            -- text: the first family with that representation and character at a level that divides N, where proved
  cm_rank,             -- integer: the rank of the new forms with complex multiplication
  cm_discriminants,    -- integer[]: the discriminants of the fields by which they have it
  pivots,              -- integer[]: the first n whose T_n are a basis of T
  prec,                -- integer: in discriminant, W^i is known modulo p^(prec − i)
  discriminant,        -- numeric[]: the determinant of the trace form on the pivots, by power of W; NULL if T is étale
  discriminant_lambda  -- integer: its first power of W with a unit coefficient, if one is stored
) AS
SELECT h.family, h.embedding_dimension, h.gorenstein_defect, h.reducible, h.residual, h.cm_rank,
       h.cm_discriminants, h.pivots, d.prec, d.series, h.discriminant_lambda
FROM hida_hecke_algebras AS h
LEFT JOIN hida_hecke_algebra_discriminants AS d ON d.family = h.family;
