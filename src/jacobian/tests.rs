//! The group law, μ and halving, over Q, F_p and Q_p. The disk engine's tests cover series.

use super::*;
use crate::IntegerPolynomial;
use crate::deadline::Deadline;
use crate::division::Divisible;
use crate::pari::{Pari, Script};
use crate::testing::AnyPolynomial;
use crate::testing::{OddPolynomial, check, curve_of};
use quickcheck::TestResult;
use series::{Failure, Finite, Integers, Padics, PrimeField, Rationals, Truth};
use series::{Polynomials, Ring};

/// Whether the two points may be equal. Over an exact ring, whether they are.
pub(crate) fn agree<R: Ring>(jacobian: &Jacobian<R>, p: &Divisor<R>, q: &Divisor<R>) -> bool {
    let ring = &jacobian.polynomials;
    if jacobian.branch.is_none() && p.a.degree() > jacobian.genus() && p.a.degree() == q.a.degree()
    {
        // Members of one pencil are the zeros of (y − b) + k·a, and then a′ is this combination.
        let columns =
            [&p.a, &p.b, &jacobian.cofactor(p), &q.a].map(|a| ring.padded(a, p.a.degree() + 1));
        let is_in_span = !matches!(
            series::linear::known_dependency(jacobian.ring(), &columns),
            Err(Failure::DoesNotExist(_))
        );
        return is_in_span && jacobian.sub(p, q).map_or(true, |difference| difference.is_zero());
    }
    p.infinity == q.infinity
        && ring.equal(&p.a, &q.a) != Truth::No
        && ring.equal(&p.b, &q.b) != Truth::No
}

/// The group laws, on three points for which the ring can decide every branch.
pub(crate) fn obeys_group_laws<R: Ring>(
    jacobian: &Jacobian<R>,
    [p, q, r]: [&Divisor<R>; 3],
) -> series::Result<bool> {
    let (ring, pq) = (&jacobian.polynomials, jacobian.add(p, q)?);
    let sum = jacobian.add(&pq, r)?;
    let residue = ring.reduce(&ring.sub(&jacobian.f, &ring.square(&sum.b)), &sum.a);
    Ok(ring.is_zero(&residue) != Truth::No
        && Jacobian::<R>::degree(&sum) <= jacobian.f.degree() / 2
        && agree(jacobian, &sum, &jacobian.add(&jacobian.add(r, q)?, p)?)
        && agree(jacobian, &pq, &jacobian.add(q, p)?)
        && agree(jacobian, p, &jacobian.add(p, &jacobian.zero())?)
        && agree(jacobian, &jacobian.sub(&jacobian.add(&jacobian.double(p)?, q)?, p)?, &pq)
        && jacobian.sub(p, p)?.is_zero())
}

/// Every point of J(F_p) once, by trying all a and b.
pub(crate) fn all_points(jacobian: &Jacobian<PrimeField>, p: u64) -> Vec<Divisor<PrimeField>> {
    let ring = &jacobian.polynomials;
    let polynomial = |index: u64, length: u32| {
        ring.from_small(&(0..length).map(|n| (index / p.pow(n) % p) as i64).collect::<Vec<_>>())
    };
    let (most, mut points) = ((jacobian.f.degree() / 2) as u32, Vec::<Divisor<PrimeField>>::new());
    for degree in 0..=most {
        let room = if jacobian.branch.is_some() { i64::from(most - degree) } else { 0 };
        for (i, j) in (0..p.pow(2 * degree)).map(|n| (n / p.pow(degree), n % p.pow(degree))) {
            let (a, b) = (polynomial(p.pow(degree) + i, degree + 1), polynomial(j, degree));
            if ring.reduce(&ring.sub(&jacobian.f, &ring.square(&b)), &a).leading().is_some() {
                continue;
            }
            for infinity in -room..=room {
                let point =
                    jacobian.reduce(Mumford { a: a.clone(), b: b.clone(), infinity }).unwrap();
                if !jacobian.is_odd(&point) && !points.iter().any(|q| agree(jacobian, q, &point)) {
                    points.push(point);
                }
            }
        }
    }
    points
}

/// J over F_p, if f keeps its degree and stays squarefree.
pub(crate) fn reduction(f: &IntegerPolynomial, p: u64) -> Option<Jacobian<PrimeField>> {
    let field = PrimeField::new(&p.into());
    let reduced = Polynomials(field.clone()).from_integral(f);
    let is_squarefree = || field.factor(&reduced).iter().all(|factor| factor.multiplicity == 1);
    (reduced.degree() == f.degree() && is_squarefree()).then(|| Jacobian::finite(field, f))
}

/// A curve of genus 3 with seven integral points, made from any f.
fn with_seven_points(f: &IntegerPolynomial) -> Option<(IntegerPolynomial, Vec<RationalDivisor>)> {
    let ring = Polynomials(Integers);
    let b = ring.truncate(f, 4);
    let product =
        (-3..=3).fold(ring.one(), |product, x| ring.mul(&product, &ring.from_small(&[-x, 1])));
    let f = ring.add(&ring.scale(&product, f.leading()?), &ring.square(&b));
    let jacobian = Jacobian::rational(&f);
    let point = |x: i64| jacobian.point(&Rationals.small(x), &ring.evaluate(&b, &x.into()).into());
    curve_of(&f).map(|_| (f.clone(), (-3..=3).map(point).collect()))
}

#[test]
fn the_group_laws_hold_over_small_finite_fields_where_points_collide() {
    const ORDER: Script =
        Script("group_order(f, p) = subst(hyperellcharpoly(f * Mod(1, p)), 'x, 1);");
    fn property(AnyPolynomial(f): AnyPolynomial<1, 3>, is_five: bool, seed: u16) -> TestResult {
        let p = if is_five && f.degree() < 7 { 5 } else { 3 };
        let Some(jacobian) = reduction(&f, p) else { return TestResult::discard() };
        let points = all_points(&jacobian, p);
        let pick = |n: usize| &points[(n * n * 31 + n * usize::from(seed)) % points.len()];
        let is_killed = |n| jacobian.multiple(pick(n), points.len() as u64).unwrap().is_zero();
        let is_lawful =
            |n| obeys_group_laws(&jacobian, [pick(n), pick(n + 50), pick(n + 99)]).unwrap();
        let reply = Pari::new().call(ORDER, "group_order", &[&f, &p], Deadline::default());
        assert_eq!(reply.unwrap().size().unwrap(), points.len(), "{f} mod {p}");
        TestResult::from_bool((0..40).all(is_lawful) && (0..5).all(is_killed))
    }
    check(80, property as fn(_, _, _) -> _);
}

#[test]
fn the_group_laws_hold_over_q_and_mu_is_a_homomorphism() {
    fn property(OddPolynomial(f): OddPolynomial<2, 2>, is_two: bool) -> TestResult {
        let Some((f, points)) = with_seven_points(&f) else { return TestResult::discard() };
        let jacobian = Jacobian::rational(&f);
        let [p, q] = [0, 1].map(|i| jacobian.add(&points[i], &points[i + 2]).unwrap());
        let r = jacobian.add(&p, &points[5]).unwrap();
        let local =
            Completion::new(&f, &if is_two { 2 } else { 3 }.into(), Deadline::default()).unwrap();
        let class = |point: &RationalDivisor| {
            local.compute(|group| Ok(group.rational_point(point)?.class)).unwrap()
        };
        let is_additive = class(&jacobian.add(&q, &r).unwrap()) == &class(&q) + &class(&r);
        let kills_doubles = class(&jacobian.double(&r).unwrap()).is_zero();
        TestResult::from_bool(
            obeys_group_laws(&jacobian, [&p, &q, &r]).unwrap() && is_additive && kills_doubles,
        )
    }
    check(25, property as fn(_, _) -> _);
}

#[test]
fn over_q_p_the_laws_hold_and_a_half_doubles_back() {
    fn property(AnyPolynomial(f): AnyPolynomial<1, 4>, choice: u8) -> bool {
        let p: u64 = [2, 2, 3, 5, 1_000_000_007][usize::from(choice) % 5];
        let check = |group: &LocalJacobian| {
            let (jacobian, shifts) = (&group.jacobian, group.shifts()?);
            let mut points = Vec::new();
            while points.len() < 2 {
                points.extend(group.random_points()?.into_iter().take(1));
            }
            let [p, q, r] = [&shifts[0].point, &points[0], &points[1]];
            let sum = group.general_point(jacobian.add(p, q)?)?;
            let is_additive =
                sum.class == &shifts[0].opposite.class + &group.general_point(q.clone())?.class;
            // Both sides carry the shift 2R, which keeps them in general position.
            let half = group.divide(&sum.plus(&sum))?;
            let [doubled, start] =
                [half.plus(&half), sum.plus(&sum)].map(|x| group.shifted_sum(&shifts[1], &x));
            let (doubled, start) = (doubled?, start?);
            if doubled.a.coefficients().iter().any(|c| c.relative_precision() < 3) {
                return Err(Failure::Precision.into());
            }
            assert!(
                obeys_group_laws(jacobian, [p, q, r])? && is_additive,
                "{f} at {}",
                group.field().prime()
            );
            Ok(agree(jacobian, &doubled, &start))
        };
        Completion::new(&f, &p.into(), Deadline::default()).unwrap().compute(check).unwrap()
    }
    check(150, property as fn(_, _) -> _);
}

#[test]
fn infinity_a_difference_and_a_sum_of_seven_points() {
    let (f, points) =
        with_seven_points(&IntegerPolynomial::from_integers(&[1, 0, 2, 0, 0, 1])).unwrap();
    let jacobian = Jacobian::rational(&f);
    assert!(jacobian.zero().is_zero());
    assert!(jacobian.sub(&points[0], &points[0].clone()).unwrap().is_zero());
    // They are the zeros of y − b(x), so their sum is 0. With one sign changed it is −2P.
    let sum = |points: &[RationalDivisor]| {
        points.iter().fold(jacobian.zero(), |s, p| jacobian.add(&s, p).unwrap())
    };
    assert!(sum(&points).is_zero());
    let changed = [&[jacobian.neg(&points[0])], &points[1..]].concat();
    assert_eq!(sum(&changed), jacobian.double(&changed[0]).unwrap());
    assert!(sum(&changed).a.degree() <= 3);

    let local = Jacobian::new(Padics::new(&2.into(), 40), &f);
    let ball = points[0].try_map(|p| local.polynomials.from_rational(p)).unwrap();
    assert!(local.sub(&ball, &ball).unwrap().is_zero());
    assert_eq!(local.sub(&ball, &ball.clone()), Err(Failure::Precision));
}

#[test]
fn torsion_is_recognized_on_the_curve_and_on_its_twists() {
    let order =
        |f: &[i64], x| order_above(&IntegerPolynomial::from_integers(f), &Rationals.small(x));
    assert_eq!(order(&[1, 0, 0, 0, 0, 0, 0, 4], 0), Some(7));
    assert_eq!(order(&[17, 0, 0, 0, 0, 4], 0), Some(5));
    assert_eq!(order(&[1, 0, 0, 0, 0, 1], -1), Some(2));
    assert_eq!(order(&[5, 0, 0, 0, 0, 0, 0, 20], 1), None);
}

/// The halving of disks reuses the coordinates of an offset wherever this says yes.
#[test]
fn sums_are_the_same_only_with_the_same_terms_and_two_torsion() {
    let f = crate::testing::polynomial("x(x - 1)(x - 2)(x - 5)(x - 6)");
    let check = |group: &LocalJacobian| {
        let shifts = group.shifts()?;
        let (p, q) = (&shifts[0].opposite, &shifts[1].opposite);
        let torsion =
            group.two_torsion_point(group.factors_of(&crate::parse::polynomial("x")?)?)?;
        let sums = [p.clone(), q.clone(), p.plus(p), p.plus(q), p.plus(&torsion), torsion];
        for (i, sum) in sums.iter().enumerate() {
            for (j, other) in sums.iter().enumerate() {
                assert_eq!(sum.is_same_sum(&other.plus(&group.zero())), i == j, "{i}, {j}");
            }
        }
        Ok(())
    };
    Completion::new(&f, &2.into(), Deadline::default()).unwrap().compute(check).unwrap();
}
