\\ The field k = Q(y) and its places. An element is a polmod, and a point of k^3 a column of them.

height_in_bits(a) = max(exponent(a), 0) + exponent(denominator(a, 1));

\\ The value of compute(), which later requests get under the same key.
kept(key, compute) = my(value = recall(key)); if (!#value, value = compute(); remember(key, value)); value;

\\ The value of compute() in a vector, which is empty if it fails.
or_nothing(compute) = iferr([compute()], failure, [], !is_memory(failure));

kept_field(T) = kept(["order", T], () -> nfinit(T));

\\ The field of T(x). `primes` holds all that ramify in it.
base_field(T, primes) = addprimes([p | p <- primes, p > 2^20]); kept_field(subst(T, 'x, 'y));

in_field(k, c) = Mod(subst(c, 'x, 'y), k.pol);
over_field(k, coefficients) = Polrev([in_field(k, c) | c <- coefficients]);
field_reply(elements) = [Vecrev(lift(c)) | c <- elements];
cubic_over(k, a, b) = over_field(k, [b, a, 0, 1]);
binary_value(g, n, v) = sum(i = 0, n, polcoef(g, i) * v[1]^i * v[2]^(n - i));

primes_of(n) = Set(factor(abs(n))[, 1]);
common_denominator(k, elements) = lcm([denominator(nfalgtobasis(k, c)) | c <- elements]);

\\ The primes below those at which c is no unit.
support_of(k, c) = my(scale = common_denominator(k, [c])); setunion(primes_of(scale), primes_of(numerator(norm(c))));

\\ One embedding for each infinite place, the real ones first.
infinite_places(T) = [if (imag(r), r, real(r)) | r <- polroots(T), imag(r) >= 0];

\\ The real matrix whose columns are as long as those of a complex one.
real_rows(values) = matconcat([row | row <- Vec(concat(real(values)~, imag(values)~)), row != 0])~;

\\ The change of basis that reduces the lattice whose vectors are the columns of `values`.
reducing_change(values) =
{
  my(rows = real_rows(values), total = matid(#rows), digits = 64, change, slack);
  until (#change == #rows && exponent(change) < digits / 4 - 8,
    if (digits > 4 * getlocalbitprec(), error("the precision is too low"));
    change = qflll(round(rows << (digits - exponent(rows)), &slack));
    if (#change == #rows, rows *= change; total *= change);
    digits *= 2);
  total;
}

\\ [P, its residue map, the 1 of its residue field, up, down]. At P, `up` has the valuation 1 and
\\ `down` has -1, and both are integral elsewhere.
finite_place(k, P) =
{
  my(residues = nfmodprinit(k, P), power = n -> nfbasistoalg(k, idealappr(k, Mat([P, n]))));
  [P, residues, nfmodpr(k, 1, residues), power(1), power(-1)];
}

residue_at(k, place, c) = nfmodpr(k, c, place[2]);
lift_from(k, place, r) = nfbasistoalg(k, nfmodprlift(k, r * place[3], place[2]));
reduction_at(k, place, g) = Pol([residue_at(k, place, c) | c <- Vec(g)]);
least_valuation(k, elements, P) = vecmin([nfeltval(k, c, P) | c <- elements]);

\\ The roots in the residue field as [root, multiplicity], the highest multiplicity first.
residue_roots(g) =
{
  if (poldegree(g) < 1, return([]));
  my(linear = [row | row <- Vec(factor(g)~), poldegree(row[1]) == 1]);
  vecsort([[-polcoef(row[1], 0) / pollead(row[1]), row[2]] | row <- linear], 2, 4);
}

\\ [h, g, n, guide, degree, is_odd] for the integral equation y^2 + h y = g, once y is shifted and divided
\\ by a uniformizer as often as it can be, which is n times. Above a residue at which the form `guide` of
\\ that degree does not vanish, the reduction is smooth. If `is_odd`, it has no point there.
normalized_equation(k, place, h, g) =
{
  my(down = place[5], is_dyadic = place[1].p == 2, reduced);
  for (n = 0, oo,
    if (h != 0 && (reduced = reduction_at(k, place, h)) != 0, return([h, g, n, reduced, 2, 0]));
    if ((reduced = reduction_at(k, place, g)) != 0,
      if (!is_dyadic, return([h, g, n, reduced, 4, 0]));
      if (reduced' != 0, return([h, g, n, reduced', 2, 0]));
      my(root = Polrev([lift_from(k, place, sqrt(place[3] * polcoef(reduced, i))) | i <- [0, 2, 4]]));
      g -= root * (root + h); h += 2 * root);
    if ((reduced = reduction_at(k, place, g * down)) != 0, return([h, g, n, reduced, 4, 1]));
    h *= down; g *= down^2);
}

\\ That for y^2 = g, which is first scaled to be integral.
first_equation(k, place, g) =
{
  g *= common_denominator(k, Vec(g))^2;
  normalized_equation(k, place, 0, g * place[5]^(least_valuation(k, Vec(g), place[1]) \ 2 * 2));
}

\\ The equation on the residue disk of x = digit.
moved_equation(k, place, equation, digit) =
{
  my(moved = [subst(f, 'x, digit + place[4] * 'x) | f <- equation[1 .. 2]]);
  normalized_equation(k, place, moved[1], moved[2]);
}

\\ The equation in 1/x.
reversed_equation(k, place, equation) =
  normalized_equation(k, place, Pol(Vecrev(equation[1], 3)), Pol(Vecrev(equation[2], 5)));
