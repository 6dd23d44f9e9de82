\\ Coefficients, twists and congruences of newforms, by their definitions. An orbit is [N, k, c, i].

COMPARED = 300;

\\ An absolute polynomial for the Hecke field, and the a_n modulo that.
absolute_form(orbit) = remember("absolute form", orbit, () -> make_absolute(orbit));
make_absolute(orbit) =
{
  my([N, k, c, i] = orbit, mf = new_space(N, k, c), form = mfeigenbasis(mf)[i]);
  my(base = mfparams(form)[5], relative = subst(liftall(mffields(mf)[i]), 'y, 'x));
  my(an = subst(liftall(mfcoefs(form, COMPARED)[^1]), 'y, 'x));
  if (poldegree(base) == 1, return([relative, Mod(an, relative)]));
  my([field, zeta, shift] = rnfequation(base, relative, 1), root = Mod('x, field) - shift * zeta);
  [field, [Mod(1, field) * substvec(a, ['x, 't], [root, zeta]) | a <- an]];
}

orbit_charpolys(orbit, ps) = my([field, an] = absolute_form(orbit)); [Vecrev(charpoly(an[p])) | p <- ps];
field_charpolys(field, elements) = [Vecrev(charpoly(Mod(Polrev(e), Polrev(field)))) | e <- elements];
times_basis(coordinates, basis) = [sum(i = 1, #row, row[i] * basis[i]) | row <- coordinates];

\\ The a_p at these primes, under each embedding over Q.
embedded_form(orbit, ps) =
{
  my([field, an] = absolute_form(orbit));
  localprec(100 + 20 * poldegree(field));
  [[subst(liftall(an[p]), 'x, z) | p <- ps] | z <- polroots(field)];
}

is_among(v, rows) = #[1 | row <- rows, vecmax([abs(row[i] - v[i]) / (1 + abs(v[i])) | i <- [1..#v]]) < 1e-9] > 0;
character_at(M, m, ps) = my([G, chi] = character_of(M, m)); [exp(2 * Pi * I * chareval(G, chi, p)) | p <- ps];
pointwise(u, v) = vector(#u, i, u[i] * v[i]);
good_primes(N) = [p | p <- primes([2, COMPARED]), N % p];

\\ Those of one form whose character is χ itself.
with_character(orbit, ps) =
{
  my([N, k, c] = orbit, mf = new_space(N, k, c), form = mfeigenbasis(mf)[orbit[4]]);
  my(rows = mfembed(form, mfcoefs(form, COMPARED)[^1]));
  vecextract(if (poldegree(mffields(mf)[orbit[4]]) == 1, rows, rows[1]), ps);
}

\\ The discriminant of complex multiplication, and the primitive characters that give a conjugate.
inner_twists(orbit) =
{
  my([N, k, c, i] = orbit, ps = good_primes(2 * N), rows = embedded_form(orbit, ps));
  my(own = with_character(orbit, ps), names = List());
  fordiv (4 * N, M,
    for (m = 1, M,
      if (gcd(m, M) > 1, next);
      my([G, chi] = character_of(M, m));
      if (znconreyconductor(G, chi) === M && is_among(pointwise(own, character_at(M, m, ps)), rows),
        listput(~names, Str(M, ".", m)))));
  [mfisCM(mfeigenbasis(new_space(N, k, c))[i]), Vec(names)];
}

\\ The Conrey number of a character modulo another multiple of its conductor, or 0 if M is not one.
number_modulo(N, c, M) =
{
  my([G, chi] = character_of(N, c), primitive, conductor = znconreyconductor(G, chi, &primitive));
  if (type(conductor) != "t_INT", G = znstar(conductor, 1); conductor = conductor[1]);
  if (M % conductor, 0, my(H = znstar(M, 1)); max(1, znconreyexp(H, zncharinduce(G, primitive, H))));
}

\\ The least level of a twist, and the traces of the twists of that level.
least_twists(orbit) =
{
  my([N, k, c] = orbit, ps = good_primes(N), own = with_character(orbit, ps), found = List());
  fordiv (N, M,
    for (m = 1, N,
      my(target = if (gcd(m, N) == 1, number_modulo(N, max(1, c * m^2 % N), M)));
      if (!target || !mfdim([M, k, Mod(target, M)], 0), next);
      my(twisted = pointwise(own, character_at(N, m, ps)), traces = orbit_traces(M, k, target, 100));
      for (j = 1, #traces,
        if (is_among(twisted, embedded_form([M, k, target, j], ps)), listput(~found, traces[j]))));
    if (#found, return([M, Set(found)])));
}

\\ The primes modulo which two orbits agree at the good p, in some compositum of their fields.
congruence_primes(first, second) =
{
  my([F, an] = absolute_form(first), [G, bn] = make_absolute(second), ps = good_primes(first[1] * second[1]), found = []);
  foreach(polcompositum(F, G, 1), join,
    my([H, a, b] = join, difference = p -> Mod(1, H) * (subst(liftall(an[p]), 'x, a) - subst(liftall(bn[p]), 'x, b)));
    my(differences = apply(difference, ps), candidates = gcd([ps[i] * norm(differences[i]) | i <- [1..#ps]]));
    foreach(prime_divisors(candidates), l,
      my(K = nfinit([H, [l]], 4));
      foreach(idealprimedec(K, l), P,
        if (!#[1 | i <- [1..#ps], ps[i] != l && nfeltval(K, differences[i], P) <= 0], found = setunion(found, [l])))));
  found;
}

\\ Those with each orbit of level M.
congruences_at(orbit, M) =
{
  my([N, k] = orbit, count = #mffields(new_space(M, k, 1)));
  [if ([M, k, 1, j] == orbit, [], congruence_primes(orbit, [M, k, 1, j])) | j <- [1..count]];
}

\\ L^(r)(f, k/2) under each embedding over Q(χ), as real and imaginary parts.
central_derivatives(orbit, r) =
{
  my([N, k, c, i] = orbit, mf = new_space(N, k, c), L = lfunmf(mf, mfeigenbasis(mf)[i]));
  [parts(lfun(series, k / 2, r)) | series <- if (poldegree(mffields(mf)[i]) == 1, [L], L)];
}

leading_term_of(orbit, r) = vecprod([z[1] / r! | z <- central_derivatives(orbit, r)]);

\\ The gcd of the numbers of points modulo some odd good primes.
torsion_multiple(orbit) =
{
  my([field, an] = absolute_form(orbit));
  gcd([norm(p + 1 - an[p]) | p <- good_primes(2 * orbit[1])[1..4]]);
}

\\ The index in the cusp forms over Z of the orbit's, plus those that are orthogonal to them.
orbit_congruence_number(orbit) = my([field, an] = absolute_form(orbit)); congruence_number_of(orbit[1], poldegree(field), p -> an[p]);
congruence_number_of(N, d, ap) =
{
  my(space = remember("cusp forms", N, () -> mfinit([N, 2], 1)));
  my(forms = mfcoefs(space, mfsturm([N, 2])), T = 0, theta = 0, killer);
  if (#forms == d, return(1));
  foreach(good_primes(N), p,
    my(c = 1 + random(100));
    T += c * mfheckemat(space, p);
    theta += c * ap(p);
    killer = subst(charpoly(theta), 'x, T);
    if (#matker(killer) == d, break));
  my(sum = concat([matrixqz(forms * part, -2) | part <- [matker(killer), matimage(killer)]]));
  abs(matdet(matinverseimage(matrixqz(forms, -2), sum)));
}

\\ For y^2 + h(x)y = f(x): its discriminant, the least of any model, and its Euler factors at some odd primes.
genus_two(curve, ps) =
{
  my(model = [Polrev(curve[1]), Polrev(curve[2])], own = hyperelldisc(model));
  my(factors = [if(own % p, Vecrev(hyperellcharpoly(Mod(1, p) * (4 * model[1] + model[2]^2))), 0) | p <- ps]);
  [own, hyperelldisc(hyperellminimalmodel(model)), factors];
}
