\\ Modular forms of any weight and character, and Brandt matrices.

character_of(N, c) = my(G = znstar(N, 1)); [G, znconreylog(G, c)];
character_order(N, c) = znorder(Mod(c, N));
character_shape(N, c) = my([G, chi] = character_of(N, c)); [eulerphi(character_order(N, c)), zncharisodd(G, chi)];
dimensions(N, k, c) = [mfdim([N, k, Mod(c, N)], kind) | kind <- [1, 0, 3]];
from_rows(rows) = matrix(#rows, #rows, i, j, rows[i][j]);

\\ Matrices over Q(χ) are compared modulo a large prime at which exp(2πi/m) has this image.
root_modulo(m) = forprimestep(l = 2^60, oo, Mod(1, m), return(znprimroot(l)^((l - 1) / m)));
reduce_rows(rows, z) =
  from_rows([[z^0 * if (type(e) == "t_VEC", subst(Polrev(e), 'x, z), e) | e <- row] | row <- rows]);

hecke_polynomials(N, k, c, p, copies, rows) =
{
  my(z = root_modulo(character_order(N, c)), mf = mfinit([N, k, Mod(c, N)], 1));
  if (!mfdim(mf), return([#rows, 0]));
  my(T = z^0 * subst(liftall(mfheckemat(mf, p)), 't, z));
  liftall([charpoly(reduce_rows(rows, z)), charpoly(T)^copies]);
}

\\ Whether W_Q acts on the space: the part of χ modulo Q is real, and even if there is a sign.
keeps_space(N, c, Q, sign) = character_order(Q, c) <= 2 && !(sign && character_shape(Q, c)[2]);

\\ For trivial χ, the characteristic polynomial. Otherwise W², which is a scalar.
atkin_lehner(N, k, c, Q, copies, rows) =
{
  my(m = character_order(N, c), z = root_modulo(m), W = reduce_rows(rows, z));
  if (c == 1,
    localprec(38 + 10 * k);
    my([M, C] = if (Q == 1, [matid(#W / copies), 1], mfatkininit(mfinit([N, k], 1), Q)[2..3]));
    return(liftall([charpoly(W), charpoly(z^0 * M / C)^copies])));
  my([G, chi] = character_of(N / Q, c), rest = z^(-m * chareval(G, chi, Q)));
  liftall([W^2, matid(#W) * (-1)^character_shape(Q, c)[2] * Q^(k % 2) * rest]);
}

add_to_zero(paths) = vecsum(paths) == 0;

\\ A random symbol of weight 2 on the path {from, to}, and on its expression in the basis.
on_path(N, sign, basis, coefficients, from, to) =
{
  my(M = msinit(N, 2), x = vectorv(msdim(M), i, random(2^30)));
  my(at = ends -> mseval(M, x, ends) + sign * mseval(M, x, -ends));
  [sum(i = 1, #basis, -coefficients[i] * at(manin_path(N, basis[i]))), at([from, to])];
}

new_space(N, k, c) = remember("new space", [N, k, c], () -> mfinit([N, k, Mod(c, N)], 0));

absolute_trace(v, relative, base) =
{
  v = if (type(v) == "t_POLMOD" && variable(v.mod) == 'y, trace(v), relative * v);
  if (type(v) == "t_POLMOD", trace(v), base * v);
}

orbit_traces(N, k, c, count) =
{
  my(mf = new_space(N, k, c), forms = mfeigenbasis(mf), fields = mffields(mf));
  my(base = character_shape(N, c)[1]);
  vector(#forms, i, [absolute_trace(v, poldegree(fields[i]), base) | v <- mfcoefs(forms[i], count)[^1]]);
}

field_traces(field, elements) = [trace(Mod(Polrev(e), Polrev(field))) | e <- elements];

\\ Whether the first d columns have this covolume, as far as the rounding of the entries can tell.
has_covolume(rows, volume, places) =
{
  my(M = matrix(#rows, #rows, i, j, rows[i][j][1]));
  my(condition = trace(abs(M) * abs(1 / M)) * 10^(2 - places));
  condition > 1e-2 || abs(volume / abs(matdet(M)) - 1) < condition;
}

\\ For each embedding, the real and imaginary parts of L(f,1) … L(f,k−1).
orbit_l_values(N, k, c, i, places) =
{
  localprec(places + 25);
  my(mf = new_space(N, k, c), L = lfunmf(mf, mfeigenbasis(mf)[i]));
  if (poldegree(mffields(mf)[i]) == 1, L = [L]);
  [concat([parts(lfun(series, j)) | j <- [1..k - 1]]) | series <- [lfuninit(l, [k / 2, k / 2, 0]) | l <- L]];
}

\\ The numerators of the L-ratios, if the d embeddings are those given and perhaps their conjugates.
critical_products(values, d) =
{
  vector(#values[1] / 2, j,
    my(z = vecprod([(v[2 * j - 1] + I * v[2 * j]) * (j - 1)! / (2 * Pi)^(j - 1) | v <- values]));
    if (d > #values, norm(z), real(z)));
}

\\ The weights, from Eichler's mass formula and the numbers of embeddings of Z[i] and Z[ω].
brandt_weights(N, D) =
{
  my(local_product = f -> vecprod([f(p, if (D % p, 1, -1)) | p <- prime_divisors(N)]));
  my(mass = N * local_product((p, s) -> 1 + s / p) / 12);
  if (N <= 3, return([1 / mass]));
  my(two = local_product((p, s) -> 1 + s * kronecker(-4, p)) / 2 * (N % 4 != 0));
  my(three = local_product((p, s) -> 1 + s * kronecker(-3, p)) / 2 * (N % 9 != 0));
  concat([vector(mass - two / 2 - three / 3, i, 1), vector(two, i, 2), vector(three, i, 3)]);
}

\\ By Jacquet–Langlands, the forms whose level has an odd exponent at the primes of D, which occur once there.
\\ A prime q that divides N/D once may divide m once: there
\\ B(q) is a_q on forms new at q, a_q ± q on the two copies of an old one, and 2q + 1 on constants.
brandt_polynomials(N, D, m, rows) =
{
  my(one = root_modulo(1), q = gcd(m, N / D), rest = m / q);
  my(expected = 'x - one * if (q > 1, 2 * q + 1, 1) * sumdiv(rest, d, d * (gcd(d, D) == 1)));
  fordiv (N / D, M,
    my(mf = mfinit([D * M, 2], 0), rest_of_level = N / D / M);
    my(at_D = gcd(rest_of_level, D^20), copies = numdiv(rest_of_level / at_D));
    if (!mfdim(mf) || !issquare(at_D), next);
    my(T = one * matid(mfdim(mf)), Tq = if (q > 1, mfheckemat(mf, q), 1));
    foreach(Col(factor(rest)), power,
      my([p, e] = power, Tp = mfheckemat(mf, p), previous = 0 * T);
      for (i = 1, e, [previous, T] = [T, Tp * T - (D % p != 0) * p * previous]));
    expected *= if (M % q,
      (charpoly(T * (Tq + q)) * charpoly(T * (Tq - q)))^(copies / 2),
      charpoly(T * Tq)^copies));
  liftall([charpoly(one * from_rows(rows)), expected]);
}

reduced_field(field) = my(f = polredabs(Polrev(field))); [Vecrev(f), nfdisc(f)];

\\ The eigenvalue of each W_q on orbit i.
orbit_signs(N, k, i) =
{
  my(mf = new_space(N, k, 1));
  [round(real(mfatkineigenvalues(mf, q^valuation(N, q))[i][1])) | q <- prime_divisors(N)];
}

orbit_rank(N, k, c, i) =
{
  my(mf = new_space(N, k, c), L = lfunmf(mf, mfeigenbasis(mf)[i]));
  \\ `lfunorderzero` takes every series to be self-dual.
  if (poldegree(mffields(mf)[i]) > 1, L = L[1]);
  for (r = 0, oo, if (abs(lfun(L, k / 2, r)) > 1e-12, return(r)));
}

ternary_determinant(f) = matdet([2 * f[1], f[6], f[5]; f[6], 2 * f[2], f[4]; f[5], f[4], 2 * f[3]]) / 8;

\\ Whether c(|d|)² is proportional to √|d|·L(E_d, 1), over the d for which the primes of D alone are inert.
obeys_waldspurger(a, D, l, c) =
{
  my(N = ellglobalred(ellinit(a))[1], ratio = 0);
  for (n = 3, #c,
    if (!isfundamental(-n) || #[p | p <- prime_divisors(N), kronecker(-n * l, p) != if (D % p, 1, -1)], next);
    my(value = sqrt(n) * central_value(minimal(a, -n)[1]));
    if (c[n] && !ratio, ratio = value / c[n]^2);
    if (abs(value - ratio * c[n]^2) > 1e-9 || (c[n] && value < 1e-9), return(0)));
  1;
}
