\\ The conic of a Selmer element e of E: Y^2 = F(X), and a point on it.
\\
\\ e lies in M = k[x]/(F), and its covering is e z^2 = N - G x. So z is on the conic Q(z) = 0, where Q is the
\\ coefficient of x^2 in e z^2. A lattice in M is a matrix over Q, whose columns are on the basis y^i x^j.

\\ [change, its inverse, weights] for the fields of M, each given as [field, y, x]. The matrix `change` leads from the
\\ y^i x^j to their powers. Q is integral on the z for which e z^2 times the factored ideal in `weights` is.
cubic_algebra(k, F, roots) =
{
  my(d = poldegree(k.pol), images = List(), weights = List(), below = idealtwoelt(k, k.diff));
  foreach (roots, root,
    my([field, alpha, theta] = root, K = kept_field(field), one = Mod(1, field));
    my(alphas = powers(alpha * one, d - 1), up = c -> alphas * Colrev(lift(c), d));
    my(different = idealdiv(K, K.diff, idealadd(K, below[1], up(nfbasistoalg(k, below[2])))));
    my(slope = idealfactor(K, 3 * (theta * one)^2 + up(polcoef(F, 1))));
    listput(weights, concat(Vec(idealfactor(K, different)~), [[row[1], -row[2]]~ | row <- Vec(slope~)]));
    listput(images, coefficient_matrix(lift(concat([alphas * t | t <- powers(theta * one, 2)])), poldegree(field))));
  my(change = matconcat(Col(images)));
  [change, change^-1, Vec(weights)];
}

as_triple(k, v) = my(d = #v / 3); vectorv(3, j, Mod(Polrev(v[j * d - d + 1 .. j * d], 'y), k.pol));
as_triples(k, lattice) = matconcat([as_triple(k, v) | v <- Vec(lattice)]);
as_column(k, z) = concat([Colrev(lift(c), poldegree(k.pol)) | c <- z]);
cross_product(a, b) = [a[2] * b[3] - a[3] * b[2], a[3] * b[1] - a[1] * b[3], a[1] * b[2] - a[2] * b[1]]~;

\\ Three columns that span the others over the integers at P.
local_basis(k, vectors, P) =
{
  my(rest = vectors, chosen = vector(3));
  for (i = 1, 3,
    my(j); vecmin([nfeltval(k, c, P) | c <- rest[1, ]], &j); chosen[i] = j;
    if (i < 3, rest = rest[^1, ] - (rest[^1, chosen[i]] * (1 / rest[1, chosen[i]])) * rest[1, ]));
  vecextract(vectors, chosen);
}

\\ A zero modulo the place of the form G, which has one.
residue_zero(k, place, G) =
{
  my(n = #G, unit = matid(n), a = unit[, 1], b = unit[, min(2, n)]);
  if (residue_at(k, place, G[1, 1]) == 0, return(a));
  for (trial = 1, 200,
    my(roots = residue_roots(reduction_at(k, place, qfeval(G, 'x * a + b))));
    if (#roots, return(lift_from(k, place, roots[1][1]) * a + b));
    b = unit[, n] + lift_from(k, place, random(place[3])) * unit[, min(2, n)]);
  error("a conic has no local point");
}

\\ Vectors that enlarge a lattice at P, until Q is equivalent there to u w + z^2.
enlarging_vectors(k, Q, vectors, P) =
{
  my(basis = local_basis(k, vectors, P), G = basis~ * Q * basis, steps = nfeltval(k, 4 * matdet(G), P) / 2);
  my(place = if (steps, finite_place(k, P)), residues = c -> residue_at(k, place, c));
  my(kernel = rows -> apply(r -> lift_from(k, place, r), matker(rows)));
  vector(steps, step,
    my(space = kernel(apply(residues, 2 * G)));
    \\ Above 2, the square root of Q is linear on the radical.
    if (P.p == 2, space *= kernel(Mat([sqrt(residues(v~ * G * v)) | v <- Vec(space)])));
    my(v = space * residue_zero(k, place, place[5] * space~ * G * space));
    my(i = [j | j <- [1 .. 3], residues(v[j]) != 0][1]);
    basis[, i] = basis * v * place[5];
    G = basis~ * Q * basis;
    basis[, i]);
}

\\ For each infinite place, three linear forms on the lattice, whose squares add up to Q.
conic_rows(k, F, e, lattice) =
{
  my(scale = denominator(lattice), integers = lattice * scale, d = poldegree(k.pol));
  my(rows = place ->
    my([f, c] = subst(liftall([F, e]), 'y, place), ys = powers(place, d - 1));
    my(row = t -> sqrt(subst(c, 'x, t) / subst(f', 'x, t)) / scale * concat([ys, ys * t, ys * t^2]));
    matconcat(apply(row, polroots(f))) * integers);
  apply(rows, infinite_places(k.pol));
}

\\ A reduced basis of a maximal lattice on which Q is integral. In each field, e is the product of the `factors`.
conic_lattice(k, F, e, Q, fields, weights, inverse, factors) =
{
  my(blocks = List(), bad = [2]);
  for (i = 1, #fields,
    my(K = kept_field(fields[i]), rows = weights[i], ideal = matid(#K.zk), table);
    foreach (factors[i], c, rows = concat(rows, kept(["factors", K.pol, c], () -> [Vec(idealfactor(K, c)~)])[1]));
    if (#rows,
      table = matreduce(matrix(#rows, 2, n, j, rows[n][j]));
      ideal = idealhnf(K, idealfactorback(K, table[, 1], [-(v \ 2) | v <- table[, 2]]~));
      bad = setunion(bad, Set([row[1].p | row <- Vec(table~), row[2] % 2])));
    listput(blocks, coefficient_matrix(K.zk, #K.zk) * ideal));
  my(lattice = inverse * matconcat(matdiagonal(Vec(blocks))));
  localbitprec(256 + 2 * (height_in_bits(lattice) + height_in_bits(liftall([e, F]))));
  my(values = matconcat(conic_rows(k, F, e, lattice)~), change = reducing_change(values));
  lattice *= change; values *= change;
  my(vectors = as_triples(k, lattice), more = concat([enlarging_vectors(k, Q, vectors, P) | p <- bad; P <- idealprimedec(k, p)]));
  if (!#more, return(lattice));
  more = matsolve(lattice, matconcat([as_column(k, c * z) | z <- more; c <- k.zk]));
  my(scale = denominator(more), larger = mathnfmodid(more * scale, scale) / scale);
  lattice * (larger * reducing_change(values * larger));
}

\\ [k, F, e, Q, root, lattice, G, change, inverse] for the element whose component in each field is the product of a
\\ list. Q has the determinant -root^2. Each of the `roots` is [field, y, x].
conic_of(T, a, b, roots, factors, primes) =
{
  my(k = base_field(T, primes), key = [T, a, b, roots, factors], last = recall("conic"));
  if (#last && last[1] === key, return(last[2]));
  my(F = cubic_over(k, a, b), fields = [root[1] | root <- roots]);
  my([change, inverse, weights] = kept(["algebra", T, a, b, roots], () -> cubic_algebra(k, F, roots)));
  my(components = vector(#fields, i, lift(vecprod([Mod(c, fields[i]) | c <- factors[i]]))));
  my(e = Polrev(as_triple(k, inverse * concat(vector(#fields, i, Colrev(components[i], poldegree(fields[i])))))));
  my(terms = [Vecrev(e * 'x^n % F, 3) | n <- [0 .. 4]], [G, Q] = [matrix(3, 3, i, j, terms[i + j - 1][n] * Mod(1, k.pol)) | n <- [2, 3]]);
  my(root = nfroots(k, 'x^2 + matdet(Q))[1] * Mod(1, k.pol), lattice = conic_lattice(k, F, e, Q, fields, weights, inverse, factors));
  my(conic = [k, F, e, Q, root, lattice, G, change, inverse]);
  remember("conic", [key, conic]);
  conic;
}

\\ conic_rows for the whole lattice, to 64 bits.
short_rows(conic) =
{
  my([k, F, e, Q, root, lattice] = conic);
  localbitprec(256 + 2 * (height_in_bits(lattice) + height_in_bits(liftall([e, F]))));
  bitprecision(conic_rows(k, F, e, lattice), 64);
}

\\ Among the columns of `candidates`, which are on the basis of the lattice, one at which Q has the least norm.
vector_of_small_norm(conic, candidates) =
{
  my(rows = short_rows(conic), shift = 24 - exponent(rows), slack, best);
  my(values = [round(real(r) << shift, &slack) * candidates + I * (round(imag(r) << shift, &slack) * candidates) | r <- rows]);
  my(size = j -> my(sizes = [1. * norm(v[, j]~ * v[, j]) | v <- values]); vecprod(sizes) * vecprod(sizes[conic[1].r1 + 1 .. #sizes]));
  vecmin(vector(#candidates, j, size(j)), &best);
  candidates[, best];
}

\\ A vector with a square value is orthogonal to two zeros. One is sought in the plane that is orthogonal to the vector
\\ with these coordinates, where Q is C (p^2 - A q^2). This is [A, C, p, q, zero], where the rows p and q are a basis,
\\ and zero([p, q, s]) is the zero for the value s^2. It is [z] if a zero z is at hand.
conic_plane(conic, coordinates) =
{
  my([k, F, e, Q, root, lattice] = conic, v = as_triple(k, lattice * coordinates), A = v~ * Q * v, roots);
  if (!A, return([v]));
  my(products = coefficient_matrix(lift((v~ * Q) * as_triples(k, lattice)), poldegree(k.pol)));
  my(plane = as_triples(k, lattice * matkerint(products * denominator(products))), second = plane[, 1], C = second~ * Q * second);
  if (!C, return([second]));
  \\ In the basis v, second, third, the form is diagonal, with the values A, C and -A C.
  my(third = root * matsolve(Q, cross_product(v, second)));
  if (#(roots = nfroots(k, 'x^2 - A)), return([roots[1] * second + third]));
  [A, C, (second~ * Q / C) * plane, (third~ * Q / (-A * C)) * plane, w -> w[3] * v + A * w[2] * second + w[1] * third];
}

\\ A zero of Q over a small field, where the sums and differences of two basis vectors are short enough.
conic_point(conic, primes, budget) =
{
  my(unit = Vec(matid(#conic[6])), sums = [unit[i] + m * unit[j] | i <- [2 .. #unit]; j <- [1 .. i - 1]; m <- [-1, 1]]);
  my(plane = conic_plane(conic, vector_of_small_norm(conic, matconcat(concat(unit, sums)))));
  if (#plane == 1, plane[1], plane[5](square_value(conic[1], plane, primes, budget)));
}

\\ A small zero z(x) of Q, of degree 2 in x, from any zero z. The line through z and a meets the conic again
\\ in a point whose size is that of a modulo z, squared. So the lattice is reduced modulo z.
conic_parameter(k, F, e, Q, root, lattice, z) =
{
  my(column = as_column(k, z), size = height_in_bits(matsolve(lattice, column)), bits = 3 * size \ 2 + 32, n = #lattice, slack);
  localbitprec(256 + bits + size + 2 * (height_in_bits(lattice) + height_in_bits(liftall([e, F]))));
  my(across = rows -> my(w = rows[, n + 1]); rows[, ^(n + 1)] - w * (conj(w~) / norml2(w) * rows[, ^(n + 1)]));
  my(values = real_rows(matconcat(apply(across, conic_rows(k, F, e, concat(lattice, column)))~)));
  my(short = lattice * qflll(matconcat([round(values << bits, &slack); matid(n)])));
  \\ The first third are the multiples of z.
  for (i = n / 3 + 1, n,
    my(a = as_triple(k, short[, i]), normal = cross_product(z, a));
    for (j = i + 1, n,
      my(b = as_triple(k, short[, j]), volume = b~ * normal);
      if (!volume, next);
      \\ This scale gives the quartic the invariants of F.
      my(line = 'x * a + b, image = Q * line);
      return(((line~ * image) * z - 2 * (z~ * image) * line) * (1 / (2 * root * volume)))));
  error("a lattice lies in a plane");
}
