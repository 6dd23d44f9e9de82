\\ The LMFDB's invariants, integral points, images of Galois and congruence numbers.

cm(E) =
{
  my(orders = [D | D <- [-163..-3], D % 4 < 2 && qfbclassno(D) == 1]);
  concat([D | D <- orders, subst(remember(Str(D), 0, () -> polclass(D)), 'x, E.j) == 0], 0)[1];
}

\\ Of all the twists that add no bad prime but 2, the first by conductor, a_n, |Delta| and coefficients.
minimal_twist(a) =
{
  my(n = 2 * vecprod(prime_divisors(2 * ellinit(a).disc)), twists = List());
  fordiv(n, d, foreach([d, -d], signed,
    my([b, N] = minimal(a, signed), F = ellinit(b));
    listput(twists, [N, ellan(F, 500), abs(F.disc), b])));
  vecsort(Vec(twists), lex)[1][4];
}

exact_columns(a) = object([["cm", cm(ellinit(a))], ["minimal_twist_ainvs", minimal_twist(a)]]);

real_columns(a, digits) =
{
  localprec(digits + 30);
  my(E = ellinit(a), height = -log(E.area) / 2, t = E.j / 1728);
  my(triple = abs([numerator(t), denominator(t), numerator(1 - t)]), product = vecprod(triple));
  object(concat([
    ["real_period", components(E) * E.omega[1]],
    ["faltings_height", height],
    ["stable_faltings_height", height + log(denominator(E.j) / abs(E.disc)) / 12],
    ["szpiro_ratio", log(max(abs(E.c4)^3, E.c6^2)) / log(conductor(E))]],
    if (product, [["abc_quality", log(vecmax(triple)) / log(lcm(concat(apply(prime_divisors, triple))))]], [])));
}

\\ The heights, the regulator and the leading term.
of_points(a, points, digits) =
{
  localprec(digits + 30);
  my(E = ellinit(a), r = #points);
  [[ellheight(E, P) | P <- points], matdet(ellheightmatrix(E, points)), ellL1(E, r) / r!];
}

\\ The x of the integral points up to a bound, with those of `more` that belong to points.
integral_points(a, bound, more) =
{
  my(E = ellinit(a));
  Set(concat([P[1] | P <- ellratpoints(E, [bound, 1])], [x | x <- more, #ellordinate(E, x)]));
}

\\ The generators that a code of Sutherland's stands for, but for the transvection of B.
code_generators(l, letters, numbers) =
{
  my(r = lift(znprimroot(l)), one = Mod(1, l));
  my(diagonal = (x, y) -> [x, 0; 0, y], swap = (x, y) -> [0, x; y, 0]);
  if (letters == "Nn",
    my([u, v] = if (#numbers, numbers,
      [w | w <- concat(vector(l, u, vector(l - 1, v, [u, v]))),
           fforder(w[1] + w[2] * ffgen(one * ('x^2 - r))) == l^2 - 1][1]));
    return(one * [[u, v * r; v, u], diagonal(1, -1)]));
  if (letters == "Cn", return([one * [0, 1; 1, 1]]));
  if (!#numbers,
    return(one * concat([diagonal(r, 1), diagonal(1, r)], if (letters == "Ns", [swap(1, 1)], []))));
  my(b = numbers[#numbers]);
  one * concat([diagonal(numbers[1], 1 / numbers[1])],
    if (letters != "Ns", [diagonal(b, r / b)],
      concat([swap(b, -r / b)], if (#numbers > 2, [swap(numbers[2], -1 / numbers[2])], []))));
}

\\ All that the generators make of one vector or matrix.
orbit(generators, start) =
{
  my(all = [start], new = all);
  while (#new,
    new = setminus(Set([g * x | g <- generators; x <- new]), all);
    all = setunion(all, new));
  all;
}

\\ Each pair [trace, determinant] of Frobenius modulo l at a good prime below 30000.
frobenius_pairs(a, l) =
{
  my(E = ellinit(a), all = remember("traces", a, () -> [[ellap(E, p), p] | p <- primes([2, 30000]), E.disc % p]));
  Set([pair % l | pair <- all, pair[2] != l]);
}

\\ Whether the group of this code has the traces of Frobenius, and up to 13 also the orbits of the l-torsion.
has_image(a, l, letters, numbers) =
{
  my(E = ellinit(a), seen = frobenius_pairs(a, l), one = Mod(1, l));
  if (letters == "S4", return(Set([pair[1]^2 / pair[2] % l | pair <- seen]) == Set([0, 1, 2, 4])));
  my(generators = code_generators(l, letters, numbers));
  my(pairs = Set([lift([trace(g), matdet(g)]) | g <- orbit(generators, one * matid(2))]));
  if (l > 13, return(#setminus(seen, pairs) == 0));
  if (letters == "B", generators = concat(generators, [one * [1, 1; 0, 1]]));
  my(vectors = concat(vector(l, i, [one * [i, j]~ | j <- [1..l], i + j < 2 * l])));
  my(fixed = [v | v <- vectors, #orbit(generators, v) == 1]);
  my(with_negation = concat(generators, [-one * matid(2)]), signs = if (l > 2, 2, 1));
  my(orbits = Set([orbit(with_negation, v) | v <- vectors]));
  my(degrees = vecsort(apply(poldegree, factor(elldivpol(E, l))[,1]~)));
  seen == pairs
    && degrees == vecsort([#o / signs | o <- orbits])
    && #fixed + 1 == vecprod([gcd(n, l) | n <- elltors(E)[2]])
    && (l > 3 || degree_of_abscissas(E, l) == #orbit(with_negation, one * matid(2)) / signs);
}

\\ The primes up to 13 at which the image is visibly not all of GL(2), and those of the isogenies.
small_images(a) =
{
  my(E = ellinit(a), is_small = l -> if (l > 3, #frobenius_pairs(a, l) < l^2 - l, degree_of_abscissas(E, l) < (l + 1)!));
  Set(concat(select(is_small, primes(6)), prime_divisors(lcm(ellisomat(E, 0, 1)[2][1,]))));
}

degree_of_abscissas(E, l) = poldegree(nfsplitting(elldivpol(E, l)));

\\ The index of the newform and its complement in the cusp forms over Z.
congruence_number(a) =
{
  my(E = ellinit(a));
  congruence_number_of(conductor(E), 1, p -> Mod(ellap(E, p), 'x));
}
