\\ The steps to a zero of Q over a large field, between which the caller sieves. Each answer is in a vector that is
\\ empty if the step fails. A zero is written on the powers of the generators of the fields of M.

written_zero(conic, z) = conic[8] * as_column(conic[1], z);

\\ [basis]: the conic's lattice in Euclidean space.
try_conic_shape(T, a, b, roots, factors, primes) =
{
  or_nothing(() ->
    my(rows = real_rows(matconcat(short_rows(conic_of(T, a, b, roots, factors, primes))~)), slack);
    my(form = qfgaussred(bitprecision(rows~ * rows, 128)), n = #form);
    my(basis = matrix(n, n, i, j, sqrt(form[i, i]) * if (i == j, 1, form[i, j])));
    [Vec(round(basis << (48 - exponent(basis)), &slack))]);
}

\\ [plane, reduced_plane] for the vector with these coordinates.
sieved_plane(conic, v) =
{
  my(key = [conic[2], conic[3], v], last = recall("plane"));
  if (#last && last[1] === key, return(last[2]));
  my(plane = conic_plane(conic, v), both = [plane, if (#plane > 1, reduced_plane(conic[1], plane))]);
  remember("plane", [key, both]);
  both;
}

\\ [v, zero, reals, conjugates]: the best v of the `short` vectors, and either a zero or the conjugates of a basis
\\ of its plane, in units of 2^-96.
try_plane_shape(T, a, b, roots, factors, primes, short) =
{
  or_nothing(() ->
    my(conic = conic_of(T, a, b, roots, factors, primes), v = vector_of_small_norm(conic, matconcat([Col(c) | c <- short])));
    my([plane, reduced] = sieved_plane(conic, v), slack);
    if (#plane == 1, return([v, written_zero(conic, plane[1]), 0, []]));
    my([reals, values] = reduced, parts = c -> concat([real(c[1 .. reals])] , [[real(w), imag(w)]~ | w <- c[reals + 1 .. #c]]));
    [v, [], reals, [round(concat(parts(c)) << 96, &slack) | c <- Vec(values)]]);
}

\\ [zero], from vectors of the plane of v whose values are smooth.
try_point_from_plane(T, a, b, roots, factors, primes, v, smooth) =
{
  or_nothing(() ->
    my(conic = conic_of(T, a, b, roots, factors, primes), k = conic[1], [plane, reduced] = sieved_plane(conic, Col(v)));
    my(pairs = [[part * Col(c) | part <- reduced[3]] | c <- smooth], value = plane_value(k, plane));
    my(solution = square_product(k, plane, pairs, apply(value, pairs)));
    if (!#solution, error("no product is a square"));
    [written_zero(conic, plane[5](solution))]);
}
