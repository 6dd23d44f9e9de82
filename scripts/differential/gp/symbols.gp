\\ Modular symbols of curves, and the L-values and p-adic L-series that come from them.

\\ The least real period, and the least imaginary one over i.
least_periods(E) = [E.omega[1], abs(imag(E.omega[2])) * 2 / components(E)];

\\ The plus and minus parts on a path.
on_curve_path(a, from, to) =
{
  my([M, x] = remember("symbols", a, () -> msfromell(ellinit(a))));
  [mseval(M, x[1], [from, to]), mseval(M, x[2], [from, to])];
}

symbols(a, cusps) = [on_curve_path(a, oo, r) | r <- cusps];

\\ The ends of the path of the Manin symbol (c : d) of level N.
manin_path(N, pair) =
{
  my([c, d] = pair);
  if (!c, c = N);
  while (gcd(c, d) > 1, d += N);
  my([u, v] = gcdext(d, c));
  [u / c, if (d, -v / d, oo)];
}

manin_symbols(a, pairs) =
{
  my(N = conductor(ellinit(a)));
  vector(#pairs, i, my(ends = manin_path(N, pairs[i])); on_curve_path(a, ends[1], ends[2]));
}

is_projective_line(N, pairs) =
{
  for (i = 1, #pairs,
    if (gcd(concat(pairs[i], N)) > 1, return(0));
    for (j = 1, i - 1, if ((pairs[i][1] * pairs[j][2] - pairs[i][2] * pairs[j][1]) % N == 0, return(0))));
  #pairs == N * vecprod([1 + 1 / p | p <- prime_divisors(N)]);
}

\\ The sum of a_n/n·exp(2πinτ), to about 30 places.
integral(E, tau) =
{
  my(an = ellan(E, ceil(11 / imag(tau))));
  subst(intformal(Polrev(an)), 'x, exp(2 * Pi * I * tau));
}

series_length(N, r) =
{
  my(m = denominator(r), Q = N / gcd(m, N));
  if (gcd(m, Q) > 1, 10^100, 11 * m * sqrtint(Q));
}

\\ The symbol at a unitary cusp r, which is W_Q(∞).
summed_symbol(a, r) =
{
  my(E = ellinit(a), N = conductor(E), m = denominator(r), Q = N / gcd(m, N));
  my(d = gcdext(Q * numerator(r), m)[1], height = I / m / sqrt(Q), periods = least_periods(E));
  my(w = vecprod([ellrootno(E, p) | p <- prime_divisors(Q)]));
  my(z = integral(E, r + height) - w * integral(E, -d / m + height));
  [nearest(real(z) / periods[1]), nearest(imag(z) / periods[2])];
}

derivative(a, order, places) =
{
  localprec(places + 30 + order);
  real(lfun(ellinit(a), 1, order));
}

\\ The character's keys, the algebraic part, and L(E,χ,1) by Birch's formula and, if it can, by lfun.
twisted_value(a, q, c, places) =
{
  localprec(places + 30);
  my(E = ellinit(a), N = conductor(E), G = znstar(q, 1), chi = znconreylog(G, c % q + (q == 1)));
  my(n = charorder(G, chi), is_odd = zncharisodd(G, chi), [H, psi] = znchartoprimitive(G, chi));
  my(f = H.mod, z = Mod('z, polcyclo(n, 'z)), root = exp(2 * Pi * I / n));
  my(at = k -> if (gcd(k, f) > 1, 0, z^(n * chareval(H, psi, k))));
  my(embed = v -> subst(lift(v), 'z, root), units = [k | k <- [1..f], gcd(k, f) == 1]);
  my(euler = vecprod([1 - ellap(E, p) * at(p) / p + (N % p != 0) * at(p)^2 / p | p <- prime_divisors(q)]));
  my(A = euler * vecsum([on_curve_path(a, oo, k / f)[1 + is_odd] / at(k) | k <- units]));
  my(gauss = vecsum([exp(2 * Pi * I * k / f) / embed(at(k)) | k <- units]));
  my(values = [embed(A) * least_periods(E)[1 + is_odd] * I^is_odd / gauss]);
  if (f > 1 && gcd(f, N) == 1 && f^2 * N < 10^6,
    values = concat(values, embed(euler) * lfun(lfuntwist(lfuncreate(E), [H, psi]), 1)));
  [object([["character_order", n], ["character_conductor", f],
     ["character_parity", if (is_odd, "odd", "even")]]),
   Vecrev(lift(A), eulerphi(n)), apply(parts, values)];
}

\\ The coefficients to the given precisions: one list, or those of G and H in G + αH. PARI gives
\\ the moments of log x, and at a supersingular prime their coordinates on 1 and p/α.
padic_series(a, p, precisions, spare = 4) =
{
  my(E = ellinit(a), terms = #precisions[1], ap = ellap(E, p));
  my(n = max(1, vecmax(concat(precisions))) + spare + if (p == 2, 3, p == 3, 2, 1) * terms);
  my([M, x] = remember("plus symbol", a, () -> msfromell(E, 1)));
  my(space = mspadicinit(M, p, n, ap % p == 0), mu = mspadicmoments(space, x));
  my(unit = log(if (p == 2, 5, 1 + p) + O(p^(2 * n))));
  my(moments = vector(terms, r, mspadicL(mu, 0, r - 1) / unit^(r - 1) / components(E)));
  \\ On 49a3 at 2, PARI 2.15 gives the zero series, against the interpolation formula.
  if (!moments[1] && mseval(M, x, [oo, 0]) && (ap != 1 || E.disc % p), return([]));
  my(series = vector(terms, k, sum(r = 0, k - 1, stirling(k - 1, r) * moments[r + 1]) / (k - 1)!));
  series = if (ap % p, [series], [[v[1] + ap * v[2] | v <- series], [-v[2] | v <- series]]);
  for (i = 1, #series, for (k = 1, terms,
    if (padicprec(series[i][k], p) < precisions[i][k],
      return(padic_series(a, p, precisions, 2 * spare)))));
  vector(#series, i, vector(terms, k, truncate(series[i][k] + O(p^precisions[i][k]))));
}

twist_signs(a, low, high) =
  [[d, root_number(minimal(a, d)[1])] | d <- [low..high], d != 1 && d && isfundamental(d)];

\\ The first two coefficients of a branch. PARI divides by the least periods, and differentiates in s.
branch_terms(ainvs, p, i, places) =
{
  my(E = ellinit(ainvs), n = places + 4, components = if (i % 2 == 0 && E.disc > 0, 2, 1));
  my(first = ellpadicL(E, p, n, [0, i]), second = ellpadicL(E, p, n, [0, i], 1) / log(1 + p + O(p^n)));
  [truncate(c / components + O(p^places)) | c <- [first, second]];
}

lambda_mu(ainvs, p, i) = ellpadiclambdamu(ellinit(ainvs), p, 1, i);

\\ The regulator of some points, and the valuation of Sha that goes with it.
padic_sha(ainvs, p, points, places) =
{
  my(E = ellinit(ainvs), n = places + 4 * #points + 4);
  my(R = if (#points, ellpadicregulator(E, p, n, points), 1), [r, L] = ellpadicbsd(E, p, 10));
  [r, truncate(R + O(p^places)), valuation(L / R, p)];
}

trace_of_frobenius(ainvs, p) = ellap(ellinit(ainvs), p);

\\ λ and μ at 2, from so many terms and digits of the series. There ellpadiclambdamu often fails, and is wrong on 57b1,
\\ so it serves only if 2 is supersingular. It divides by the least real period, without the number of components.
lambda_mu_at_two(ainvs, terms, places) =
{
  my(E = ellinit(ainvs));
  if (E.disc % 2 && ellap(E, 2) % 2 == 0,
    my([lambda, mu] = ellpadiclambdamu(E, 2)); return([lambda, [m - (E.disc > 0) | m <- mu]]));
  my(series = padic_series(ainvs, 2, [vector(terms, i, places)]));
  if (!#series, error("no series"));
  my(sizes = [if (c, valuation(c, 2), places) | c <- series[1]], lambda, mu = vecmin(sizes, &lambda));
  [lambda - 1, mu];
}

has_rank_zero(ainvs) = ellanalyticrank(ellinit(ainvs))[1] == 0;

\\ The order of the p-adic series, the valuation of the analytic Sha, and whether there is a p-isogeny.
sha_in_rank_zero(ainvs, p) =
{
  my(E = ellinit(ainvs));
  [E.disc % p == 0 && ellap(E, p) == 1, valuation(round(lfun(E, 1) / ellbsd(E)), p),
   p < 200 && #ellisomat(E, p, 1)[1] > 1];
}

is_onto_at_three(ainvs) = my(f = elldivpol(ellinit(ainvs), 3)); polisirreducible(f) && polgalois(f)[1] == 24;
