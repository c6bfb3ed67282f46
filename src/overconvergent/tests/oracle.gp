\\ det(1 - x T_p) on M_k(N, chi), multiplied over the Galois orbit of chi.
reversed(p, N, conrey, k) = {
  my(mf = mfinit([N, k, Mod(conrey, N)], 4));
  if (!mfdim(mf), return (Pol(1)));
  my(cyc = mfparams(mf)[5], f = charpoly(mfheckemat(mf, p)));
  polrecip(if (poldegree(cyc) > 1, polresultant(cyc, liftall(f), variable(cyc)), liftall(f)));
}

\\ For k >= 2M + 2 such a polynomial f is the Fredholm series modulo p^M.
fredholm(f, p, M) = Vecrev(lift(f * Mod(1, p^M)));

\\ The slopes of U_p below (k - 2) / 2 are those of T_p.
slopes(f, p, k) = [s | s <- vecsort(newtonpoly(polrecip(f), p)), s < (k - 2) / 2];

\\ L_p(f, g, h) with no Katz basis: U_p is applied r times to the q-expansion, and the result is read
\\ as a classical form of level Np. The vectors list a_0, a_1, ... modulo p^P, and chi lists the
\\ character of f from 0. Returns the value, and the digits on which three values of r agree.
iterated(p, P, N, conrey, k, l, f, chi, g, h) = {
  my(mf = mfinit([N * p, k, znchar(Mod(conrey, N * p))], 4), cyc = mfparams(mf)[5], B = mfsturm(mf));
  my(r = logint((#g - 1) \ B, p), good = [q | q <- primes(8), (N * p) % q], o = O(p^P));
  my(dual = n -> if (chi[n + 1], f[n + 1] / (chi[n + 1] + o), f[n + 1] + o), alpha = dual(p));
  if (chi[p + 1], for (i = 1, P, alpha = dual(p) - p^(k - 1) / chi[p + 1] / alpha));
  my(lambda = alpha + sum(i = 1, #good, i^2 * dual(good[i])));
  my(T = mfheckemat(mf, p) + sum(i = 1, #good, i^2 * mfheckemat(mf, good[i])));
  my(C = mfcoefs(mf, B), rows = matindexrank(C)[1], first = C[2,], inverse = vecextract(C, rows, "..")^-1);
  my(G = vector(#g - 1, n, if (n % p, lift(g[n + 1] / Mod(n, p^P)^(l - 1)))), F = charpoly(T));
  foreach (polrootspadic(cyc, p, 4 * P), z,
    my(embed = A -> subst(liftall(A), variable(cyc), z), [Q, R] = divrem(embed(F), 'x - lift(lambda)));
    if (valuation(R, p) < P - 5, next);
    my(functional = embed(first) * subst(Q, 'x, embed(T)) * embed(inverse) / subst(Q, 'x, lift(lambda)));
    my(product = n -> sum(i = 1, n, G[i] * h[n - i + 1]));
    my(v = vector(3, j, my(s = r + 1 - j); functional * [product((n - 1) * p^s) | n <- Vec(rows)]~ / alpha^s));
    my(digits = min(valuation(v[1] - v[2], p), valuation(v[1] - v[3], p) + 1));
    return ([truncate(v[1] + O(p^digits)), digits]));
  error("the dual of f does not occur");
}
