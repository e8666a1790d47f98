\\ A square value of the form C (p^2 - A q^2) over k, by relations modulo 2.
\\
\\ The product of an odd number of values is a value. So short vectors whose values have smooth norms are
\\ collected until some such product is a square, which quadratic characters tell. That needs no ideal
\\ and no class group, and the relations need not be complete.

\\ [moduli, residues]: at least `count` primes of degree 1, with the residues of the integral basis as rows.
quadratic_characters(k, count) =
{
  my(key = ["characters", k.pol], found = List(recall(key)), p = if (#found, found[#found][1], 2^20));
  while (#found < count,
    p = nextprime(p + 1);
    if (k.index % p, foreach (polrootsmod(k.pol, p), r, listput(found, [p, lift(subst(k.zk, 'y, r) * r^0)]))));
  remember(key, Vec(found));
  [vector(count, i, found[i][1]), matconcat(vectorv(count, i, found[i][2]))];
}

\\ The indices of an odd number of these integers of k whose product seems to be a square, or [].
odd_square_product(k, values) =
{
  my([moduli, residues] = quadratic_characters(k, #values + 24), images = residues * matconcat(values));
  my(rows = matrix(#moduli + 1, #values, i, j, i > #moduli || kronecker(images[i, j], moduli[i]) < 0));
  my(solution = matinverseimage(Mod(rows, 2), Mod(vectorv(#moduli + 1, i, i > #moduli), 2)));
  [i | i <- [1 .. #solution], solution[i] != 0];
}

\\ [reals, values]: the embeddings of sqrt|C| (p + q sqrt A) up to conjugation, with the real ones first.
plane_embeddings(k, A, C, p, q) =
{
  my(reals = List(), others = List());
  foreach (infinite_places(k.pol), place,
    my([a, c, u, w] = subst(lift([A, C, p, q]), 'y, place), rows = sqrt(abs(c)) * [u + sqrt(a) * w, u - sqrt(a) * w]);
    if (imag(place), foreach (rows, row, listput(others, row)),
        a > 0, foreach (rows, row, listput(reals, row)),
        listput(others, rows[1])));
  [#reals, matconcat(Col(concat(Vec(reals), Vec(others))))];
}

\\ [bound, relations, trials] for the cheapest factor base, if a third of the norms have less than this logarithm.
smoothness_plan(size, degree) =
{
  my(plan = bits -> my(u = max(size / log(2^bits), 1), n = primepi(2^bits) \ 2 + degree); [2^bits, n, n * u^u / 5]);
  vecsort(apply(plan, [5 .. 14]), row -> 5 * row[3] + row[2] * (20 + row[2] / 4))[1];
}

\\ [norm, i, j, m] for each v_i + m v_j, for the columns v of `values` and m = 0 or +-`reach`.
neighbour_norms(values, reals, reach) =
{
  my(v = Vec(values), w = reach * v, n = #v[1], found = List(), slack);
  my(size = c -> abs(round(real(vecprod(c[1 .. reals])) * norm(vecprod(c[reals + 1 .. n])), &slack)));
  for (i = 1, #v,
    listput(found, [size(v[i]), i, i, 0]);
    for (j = 1, i - 1, listput(found, [size(v[i] + w[j]), i, j, reach]); listput(found, [size(v[i] - w[j]), i, j, -reach])));
  Vec(found);
}

\\ [p, q, s] with C (p^2 - A q^2) = s^2 from a product of the pairs with these coordinates and `values`, or [].
square_product(k, plane, pairs, values) =
{
  my([A, C] = plane, chosen = odd_square_product(k, values));
  my(roots = if (#chosen, nfroots(k, 'x^2 - vecprod([nfbasistoalg(k, values[i]) | i <- chosen])), []));
  if (!#roots, return([]));
  \\ With every other factor conjugated, the product stays integral.
  my(factors = vector(#chosen, i, my([p, q] = [nfbasistoalg(k, c) | c <- pairs[chosen[i]]]); if (i % 2, p + q * 'x, C * p - C * q * 'x)));
  concat(Vecrev(lift(vecprod([Mod(f, 'x^2 - A) | f <- factors])), 2), roots[1]);
}

\\ The function that takes the coordinates of p and q to those of C (p^2 - A q^2).
plane_value(k, plane) =
{
  my([a, c] = [nfalgtobasis(k, e) | e <- plane[1 .. 2]]);
  pair -> nfalgtobasis(k, nfeltmul(k, c, nfeltadd(k, nfeltpow(k, pair[1], 2), -nfeltmul(k, a, nfeltpow(k, pair[2], 2)))));
}

\\ [reals, values, parts] for a reduced basis of a plane: its embeddings, and the coordinates of its p and its q.
reduced_plane(k, plane) =
{
  my([A, C, p, q] = plane);
  localbitprec(256 + 2 * height_in_bits(lift([A, C, p, q])));
  my([reals, values] = plane_embeddings(k, A, C, p, q), change = reducing_change(values));
  [reals, bitprecision(values * change, 192), [matconcat([nfalgtobasis(k, c) | c <- row]) * change | row <- [p, q]]];
}

\\ [p, q, s] with C (p^2 - A q^2) = s^2 and s nonzero, for a plane [A, C, p, q] whose A is no square. The rows p and q
\\ are a basis of a lattice on which the form is integral, and primitive away from the primes `bad`. It is an error if
\\ that takes more than about `budget` trials.
square_value(k, plane, bad, budget) =
{
  my([reals, values, parts] = reduced_plane(k, plane), value_at = plane_value(k, plane), d = poldegree(k.pol));
  localbitprec(128);
  values = bitprecision(values, 128);
  my(sizes = vecsort([v[1] | v <- neighbour_norms(values, reals, 1)]));
  my([bound, goal, trials] = smoothness_plan(log(sizes[#sizes \ 3 + 1] + 1), d), most = 3 * goal);
  my(seen = Map(), pairs = List(), found = List(), reach = 1, rounds = 0, smooth = vecprod(concat(bad, primes([2, bound]))), slack);
  if (trials > budget, error("the norms are too large"));
  while (rounds * #sizes < 3 * budget,
    \\ Other weights at the infinite places bring other short vectors.
    my(spread = min(log(1 + rounds), 2), weights = matdiagonal(vector(#values~, i, exp(spread * (2 * random(1.) - 1)))));
    my(rows = real_rows(weights * values), step = qflll(round(rows << (40 - exponent(rows)), &slack)), fresh = 0);
    foreach (neighbour_norms(values * step, reals, reach), v,
      if (!v[1] || lift(Mod(smooth, v[1])^32), next);
      my(pair = [part * (step[, v[2]] + v[4] * step[, v[3]]) | part <- parts], value = value_at(pair));
      if (mapisdefined(seen, value), fresh--; next);
      mapput(seen, value, 1); listput(pairs, pair); listput(found, value); fresh++;
      if (#found < goal, next);
      my(solution = square_product(k, plane, Vec(pairs), Vec(found)));
      if (#solution, return(solution));
      goal += goal \ 4 + 2;
      \\ So many relations suggest that these primes do not generate enough classes.
      if (goal > most, bound *= 2; most *= 2; smooth *= vecprod(primes([bound / 2, bound]))));
    \\ In a small degree the short vectors run out.
    if (fresh < 0 || d < 3, reach++);
    rounds++);
  error("the relations are too rare");
}
