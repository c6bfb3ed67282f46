\\ Hecke algebras from PARI's classical cusp forms, with the character kronecker(D, .).

\\ The matrices of T_l for the primes up to `last`, on the cusp forms with integral q-expansions.
integral_operators(N, k, D, last) = {
  my(mf = mfinit([N, k, D], 1), C = mfcoefs(mf, mfsturm(mf)));
  if (!mfdim(mf), return ([]));
  my(B = matinverseimage(C, matrixqz(C, -2)), inverse = B^-1);
  [inverse * mfheckemat(mf, l) * B | l <- primes([2, last])];
}

\\ W and the T_l on the lattice that they span over Z_p from one vector of two neighbouring weights.
\\ As a module that is the Hecke algebra modulo (W - w_0)(W - w_1). Up to a unit, W - w_0 is 0 and `gap`.
regular_module(p, first, second) = {
  my(gap = if (p == 2, 8, p), deep = p^120, pair = (A, B) -> matconcat(matdiagonal([A, B])));
  my(T = concat([pair(0 * first[1], gap * second[1]^0)], vector(#first, i, pair(first[i], second[i]))));
  my(L = Mat(vectorv(#T[1], i, random(1000))), before = 0);
  while (L != before, before = L; foreach (T, A, L = mathnfmodid(concat(L, A * L), deep)));
  my(inverse = L^-1);
  if (denominator(inverse) == deep, error("the vector does not generate"));
  [inverse * A * L % p^2 | A <- T];
}

\\ [minimal polynomials modulo p of the operators, dimension] for each maximal ideal above p.
ideals(T, p) = {
  my(pieces = [[[], matid(#T[1]) * Mod(1, p)]]);
  foreach (T, A, my(finer = List());
    foreach (pieces, piece, my([g, V] = piece, B = matinverseimage(V, A * V));
      foreach (factor(charpoly(B))[, 1], h,
        listput(finer, [concat(g, [lift(h)]), V * matker(subst(h, x, B)^#B)])));
    pieces = Vec(finer));
  [[piece[1], #piece[2]] | piece <- pieces];
}
ordinary_ideals(T, p) = if (#T, [m | m <- ideals(T, p), m[1][1 + primepi(p)] != x], []);

\\ The minimal polynomials at the primes that are prime to `bad`.
good_part(g, bad) = [g[i] | i <- [2 .. #g], bad % prime(i - 1)];

is_sum_of_characters(g, p, N, k, D) = {
  my(G = znstar(N, 1), n = if (#G.cyc, G.cyc[1], 1)); n /= p^valuation(n, p);
  my(root = ffprimroot(ffgen([p, znorder(Mod(p, n))], 't)), zeta = root^(fforder(root) / n));
  my(good = [l | l <- primes(#g - 1), N * p % l], own = good_part(g, N * p));
  for (index = 1, N, if (gcd(index, N) > 1 || n % charorder(G, index), next);
    my(trace = l -> my(psi = zeta^(n * chareval(G, index, l))); psi + kronecker(D, l) * l^(k-1) / psi);
    if ([lift(minpoly(trace(l))) | l <- good] == own, return (1)));
  0;
}

\\ For each family: its residue degree, rank, embedding dimension, Gorenstein defect, reducibility,
\\ and the first level with its residual representation. The weight k is at least 5, so that T_p and
\\ U_p agree modulo the square of the maximal ideal.
families(p, N, k, D, last) = {
  my(T = regular_module(p, integral_operators(N, k, D, last), integral_operators(N, k + max(p - 1, 2), D, last)));
  my(rows = List(), with_w = S -> if (#S, concat([0 * S[1]], S), []));
  my(levels = [M | M <- divisors(N), M % abs(D) == 0]);
  my(systems = [[good_part(m[1], N * p) | m <- ordinary_ideals(with_w(integral_operators(M, k, D, last)), p)] | M <- levels]);
  foreach (ordinary_ideals(T, p), m,
    my([g, size] = m, J = concat([p * matid(#T[1])], [subst(g[i], x, T[i]) % p^2 | i <- [1 .. #T]]));
    my(first = mathnfmodid(concat(J), p), second = mathnfmodid(concat([A * first | A <- J]), p^2));
    my(f = valuation(matdet(first), p), dual = matker(T[1]~ * Mod(1, p))~);
    my(socle = matrank(dual) - matrank(matconcat([dual * A | A <- J]~)));
    my(at = 1); while (!#select(s -> s == good_part(g, N * p), systems[at]), at++);
    listput(rows, [f, size / 2, valuation(matdet(second), p) / f - 1, socle / f - 1,
                   is_sum_of_characters(g, p, N, k, D), levels[at]]));
  vecsort(Vec(rows));
}

\\ The number of newforms with complex multiplication by each field in which p splits.
cm_newforms(p, N, k, index) = {
  my(mf = mfinit([N, k, Mod(index, N)], 0), fields = apply(mfisCM, mfeigenbasis(mf)));
  my(degrees = apply(poldegree, mffields(mf)), split = [D | D <- Vecrev(Set(fields)), D && kronecker(D, p) == 1]);
  [[D, sum(i = 1, #fields, (fields[i] == D) * degrees[i])] | D <- split];
}
