\\ The covering of a Selmer element as y^2 = g(u, w), minimised and reduced, with the invariants of E.

\\ [v, n]: the quartic g is minimal at P on the vectors that are a multiple of v modulo P^n. Above 2 that
\\ allows a term h y in the equation. A step may gain nothing, but no three in a row on the way to a minimum.
minimal_direction(k, g, P) =
{
  my(place = finite_place(k, P), equation = first_equation(k, place, g), center = 0, n = 0, is_reversed = 0, best = [0, 0], idle = 0);
  while (idle < 3,
    my([h, f, gain, guide, degree, is_odd] = equation, roots = residue_roots(guide), at_infinity = if (n, 0, degree - poldegree(guide)));
    if (!is_reversed && at_infinity > if (#roots, roots[1][2], 0),
      is_reversed = 1; equation = reversed_equation(k, place, equation); next);
    if (!#roots, break);
    \\ On an odd equation the points are near the roots, so with few roots a step is worth taking anyway.
    my(is_forced = is_odd && !idle && (roots[1][2] >= 3 || #roots + (degree > poldegree(guide)) == 1));
    my(digit = lift_from(k, place, roots[1][1]));
    equation = moved_equation(k, place, equation, digit);
    if (!equation[3], break);
    center += digit * place[4]^n; n++;
    if (equation[3] > 1 || is_forced, best = [center, n]; idle = 0, idle++));
  [if (is_reversed, [1, best[1]], [best[1], 1]), best[2]];
}

\\ A basis over Z of the pairs in k^2 on which g is minimal at all these primes.
minimal_lattice(k, g, primes) =
{
  my(d = poldegree(k.pol), modulus = matid(d), steps = List(), generators = List());
  foreach (primes, p, foreach (idealprimedec(k, p), P,
    my([v, n] = minimal_direction(k, g, P), power = idealpow(k, P, n));
    if (n, listput(steps, [v, power]); modulus = idealmul(k, modulus, power))));
  foreach (steps, step, foreach (Vec(idealdiv(k, modulus, step[2], 1)), c,
    listput(generators, concat([nfalgtobasis(k, nfeltmul(k, c, e)) | e <- step[1]]))));
  my(basis = mathnfmodid(matconcat(concat(Vec(generators), [matconcat([modulus, 0; 0, modulus])])), modulus[1, 1]));
  matconcat([[k.zk * v[1 .. d], k.zk * v[d + 1 .. 2 * d]]~ | v <- Vec(basis)]);
}

\\ [basis, gram] for that lattice, reduced, with a Gram matrix of determinant 1. At each infinite place the
\\ length is the covariant form of g, the sum of the |u - r w|^2 / |g'(r)| over its roots.
covariant_lattice(k, g, basis) =
{
  my(rows = List());
  localbitprec(256 + 4 * height_in_bits(liftall(g)) + 2 * height_in_bits(basis));
  foreach (infinite_places(k.pol), place,
    my(h = subst(liftall(g), 'y, place), roots = Vec(polroots(h)), pairs = subst(basis, 'y, place));
    my(weights = [1 / abs(subst(h', 'x, r)) | r <- roots], count = if (imag(place), 2, 1));
    my(volume = sqrt(sum(i = 2, 4, sum(j = 1, i - 1, weights[i] * weights[j] * norm(roots[i] - roots[j])))));
    for (i = 1, 4, listput(rows, sqrt(count * weights[i] / volume) * (pairs[1, ] - roots[i] * pairs[2, ]))));
  my(values = real_rows(matconcat(Col(rows))), change = reducing_change(values), short = bitprecision(values * change, 128), gram = short~ * short);
  [basis * change * Mod(1, k.pol), gram / sqrtn(matdet(gram), #gram)];
}

\\ The primes of n, if they are easy to find, and otherwise [].
easy_primes(n) =
{
  my(parts = factor(abs(n), 2^16)[, 1]~);
  if (#[p | p <- parts, exponent(p) > 72 && !ispseudoprime(p)], [], Set(concat(apply(primes_of, parts))));
}

\\ [form, pair, primes]: g on a short pair of the lattice, scaled to keep its invariants. The pairing needs the
\\ `primes` of its first coefficient, and a first vector that maps neither to the origin nor to a point of order 2.
\\ Another vector is cheaper than a hard factorization.
pointed_form(k, g, basis) =
{
  my(n = #basis, determinant = (v, w) -> v[1] * w[2] - v[2] * w[1]);
  for (trial = 1, 400,
    my(v = if (trial <= n, basis[, trial], sum(i = 1, 2 + trial \ 20, (2 * random(2) - 1) * basis[, 1 + random(n)])));
    my(others = [w | w <- Vec(basis), determinant(v, w)]);
    if (!#others, next);
    my(w = vecsort(others, w -> abs(norm(determinant(v, w))))[1], volume = determinant(v, w));
    my(form = binary_value(g, 4, 'x * v + w) * (1 / volume^2), [a, b, c, d, e] = Vec(form, -5), primes);
    if (a && b^3 + 8 * a^2 * d - 4 * a * b * c && #(primes = easy_primes(2 * numerator(norm(a)))), return([form, matconcat([v, w]), primes])));
  error("no value is easy to factor");
}

reduced_covering(T, a, b, conic, known, primes, budget) =
{
  my([k, F, e, Q, root, lattice, G, change, inverse] = conic);
  my(z = if (#known, as_triple(k, inverse * Col(known)), conic_point(conic, primes, budget)));
  z = conic_parameter(k, F, e, Q, root, lattice, z);
  my(g = -z~ * G * z, bad = kept(["bad primes", T, a, b], () -> support_of(k, 2 * poldisc(F))));
  \\ The covariant form is read off the roots, so none may be infinite.
  while (poldegree(g) < 4, g = Pol(Vecrev(subst(g, 'x, 'x + 1), 5)));
  bad = setunion(bad, primes_of(common_denominator(k, Vec(g))));
  addprimes([p | p <- bad, p > 2^16]);
  my([basis, gram] = covariant_lattice(k, g, minimal_lattice(k, g, bad)), [form, pair, more] = pointed_form(k, g, basis), slack);
  my(zero = written_zero(conic, [polcoef(c, 2) | c <- z]));
  [field_reply(Vecrev(form)), apply(field_reply, Vec(pair^-1 * basis)), Vec(round(gram << 32, &slack)), setunion(bad, more), zero];
}

\\ [[form, lattice, gram * 2^32, primes, zero]], or [] if that fails. The `zero` of the conic serves as `known` for every twist.
try_reduced_covering(T, a, b, roots, factors, primes, known, budget) =
  or_nothing(() -> reduced_covering(T, a, b, conic_of(T, a, b, roots, factors, primes), known, primes, budget));
