\\ A small element in the square class of a product of many short ones, in a field K.
\\
\\ The product is never formed. Its ideal is kept in factored form and its value at the infinite places in
\\ floating point, while squares are divided out of both, a few primes at a time.

\\ [ideals, rows]: the prime ideals in these integers of K, which have these norms, and for each integer
\\ the pairs of an index and a valuation. Most have the residue degree 1, and are cheaper to find.
factored_integers(K, integers, norms) =
{
  my(key = ["ideals", K.pol], [above, ideals] = kept(key, () -> [Map(), List()]), rows = vector(#integers, i, List()), own);
  for (i = 1, #integers, foreach (Vec(factor(norms[i])~), entry,
    my([p, left] = entry);
    foreach ([1, 0], degree,
      if (!left, break);
      if (!mapisdefined(above, [p, degree], &own),
        my(found = [P | P <- idealprimedec(K, p, degree), (P.f == 1) == degree]);
        own = [#ideals + 1 .. #ideals + #found];
        foreach (found, P, listput(ideals, P));
        mapput(above, [p, degree], own));
      foreach (own, j,
        my(v = if (left, nfeltval(K, integers[i], ideals[j])));
        if (v, listput(rows[i], [j, v]); left -= v * ideals[j].f)))));
  remember(key, [above, ideals]);
  [Vec(ideals), [Vec(row) | row <- rows]];
}

\\ [signs, valuations]: an element and its inverse have the same class, so each takes the exponent that
\\ makes the most primes cancel.
cancelling_signs(ideals, rows) =
{
  my(sizes = [P.f * exponent(P.p) | P <- ideals], total = vector(#ideals), signs = vector(#rows));
  for (pass = 1, 3, for (i = 1, #rows,
    foreach (rows[i], entry, total[entry[1]] -= signs[i] * entry[2]);
    signs[i] = if (vecsum([sizes[entry[1]] * entry[2] * total[entry[1]] | entry <- rows[i]]) > 0, -1, 1);
    foreach (rows[i], entry, total[entry[1]] += signs[i] * entry[2])));
  [signs, total];
}

\\ [ideal, values]: the product of the ideals to their positive powers is this small one, times an element with
\\ these values at the `places`. Primes above different p multiply by the Chinese remainder theorem.
reduced_product(K, places, ideals, exponents) =
{
  my(ideal = matid(#K.zk), values = vectorv(#places~, j, 1), quotient);
  while (vecmax(concat(exponents, 0)) > 0,
    my(modulus = 1, second = vectorv(#K.zk));
    for (j = 1, #ideals,
      if (exponents[j] <= 0 || modulus % ideals[j].p == 0, next);
      second = second * ideals[j].p + modulus * nfalgtobasis(K, ideals[j].gen[2]);
      modulus *= ideals[j].p; exponents[j]--;
      if (exponent(modulus) > 256, break));
    my(multiples = matconcat([nfalgtobasis(K, nfeltmul(K, second, v)) | v <- Vec(ideal)]));
    [ideal, quotient] = idealred(K, [mathnfmodid(concat(multiples, modulus * ideal), modulus * ideal[1, 1]), 1]);
    quotient = places * nfalgtobasis(K, quotient);
    values = vectorv(#values, j, values[j] * quotient[j]));
  [ideal, values];
}

\\ The class of the product of these integers, whose ideal is a square away from few primes.
small_product(K, integers) =
{
  my(bits = getlocalbitprec(), places = kept(["embeddings", K.pol, bits], () -> nfnewprec(K)[5][1]), slack);
  my(values = [places * v | v <- integers], is_short = v -> exponent(v) * #v < bits / 2);
  my(size = v -> round(abs(vecprod(v)) * abs(vecprod(v[K.r1 + 1 .. #v])), &slack));
  my(norms = vector(#integers, i, if (is_short(integers[i]), size(values[i]), abs(nfeltnorm(K, integers[i])))));
  my([ideals, rows] = factored_integers(K, integers, norms), [signs, valuations] = cancelling_signs(ideals, rows));
  my([above, below] = [reduced_product(K, places, ideals, side * [v \ 2 | v <- valuations]) | side <- [1, -1]]);
  my(value = vectorv(#places~, j, prod(i = 1, #values, values[i][j]^signs[i]) * (below[2][j] / above[2][j])^2));
  my(lattice = places * idealdiv(K, below[1], above[1]), weights = matdiagonal([sqrt(abs(c)) | c <- value]));
  my(short = lattice * reducing_change(weights * lattice)[, 1]);
  value = vectorv(#value, j, value[j] * short[j]^2);
  my(system = real_rows(concat(places, value)), n = #K.zk);
  my(result = round(matsolve(system[, 1 .. n], system[, n + 1]), &slack));
  if (slack > -32 || !result, error("the precision is too low"));
  result;
}

\\ For each field, a small element with the class of a product. Its factors have the coordinates `rows` on
\\ the quotients of the entries of `bases` by the last one.
small_products(fields, bases, rows, primes) =
{
  addprimes([p | p <- primes, p > 2^20]);
  vector(#fields, i,
    if (!#rows[i], [1],
      my(K = kept_field(fields[i]), n = #bases[i] - 1);
      my(on_basis = () -> my(scale = 1 / Mod(bases[i][n + 1], K.pol)); matconcat([nfalgtobasis(K, w * scale) | w <- bases[i][1 .. n]]));
      my(change = if (bases[i][n + 1] == 1, on_basis(), kept(["basis", K.pol, bases[i]], on_basis)));
      my(integers = [v * denominator(v)^2 | v <- [change * Col(row, n) | row <- rows[i]]]);
      my(reduced = () -> at_rising_precision(() -> small_product(K, integers), 512 + exponent(integers) \ 64 * 256, 2^17));
      \\ A single integer on a reduced basis is small already.
      Vecrev(lift(nfbasistoalg(K, if (#integers == 1 && bases[i][n + 1] != 1, integers[1], reduced()))))));
}

\\ That in a vector, which is empty if it fails.
small_square_class(fields, bases, rows, primes) = or_nothing(() -> small_products(fields, bases, rows, primes));
