//! The steps of the deep sieve against their definitions, with every element listed.

use super::lattice::Lattice;
use super::*;
use crate::Options;
use crate::mordell_weil::{Facts, Reductions};
use crate::testing::{polynomial, with_facts};
use num_bigint::BigInt;
use num_integer::Integer;

/// The closure of `zero` under the addition of these steps.
fn span<T: Ord + Clone>(zero: T, steps: &[T], add: impl Fn(&T, &T) -> T) -> BTreeSet<T> {
    let (mut all, mut new) = (BTreeSet::from([zero.clone()]), vec![zero]);
    while let Some(last) = new.pop() {
        new.extend(steps.iter().map(|step| add(&last, step)).filter(|sum| all.insert(sum.clone())));
    }
    all
}

/// Whether a lattice that holds 12·Zᵏ holds a vector.
fn membership(lattice: &Lattice) -> impl Fn(&[i64]) -> bool + use<> {
    let reduced = |vector: &[i64], m: i64| Vec::from_iter(vector.iter().map(|c| c.rem_euclid(m)));
    let part = |(&l, basis): (&u64, &Rc<Vec<lattice::Coefficients>>)| {
        let m: i64 = if l == 2 { 4 } else { 3 };
        let small = |row: &Vec<BigInt>| row.iter().map(|c| i64::try_from(c % m).unwrap()).collect();
        let basis: Vec<Vec<i64>> = basis.iter().map(small).collect();
        let add = |a: &Vec<i64>, b: &Vec<i64>| {
            reduced(&Vec::from_iter(a.iter().zip(b).map(|(a, b)| a + b)), m)
        };
        (m, span(vec![0; basis.len()], &basis, add))
    };
    let parts: Vec<_> = lattice.parts.iter().map(part).collect();
    move |vector: &[i64]| parts.iter().all(|(m, span)| span.contains(&reduced(vector, *m)))
}

/// A vector of coefficients, its images so far, and whether each was that of a point.
#[derive(Clone)]
struct Listed {
    vector: Vec<i64>,
    images: Vec<Element>,
    passes: bool,
}

/// Takes the step at the n-th prime on the list. Returns the image of each center, and how many
/// points have it.
fn list_step(sieve: &DeepSieve, n: usize, list: &mut [Listed]) -> Vec<(Element, usize)> {
    let (site, q) = (&sieve.sites[n], sieve.sites[n].prime);
    let (group, j) = (sieve.reduction(q).unwrap(), site.multiplier(&sieve.levels) as i64);
    let image = |p: &Element| group.multiple(&group.sub(p, &group.reduce(sieve.base())), j);
    let is_finite = |x: Option<u16>| {
        let (x, z) = x.map_or((1u16, 0u16), |x| (x, 1));
        let is_zero = |a: &BigInt, b: &BigInt| (a * x + b * z) % q == BigInt::ZERO;
        sieve.integral.as_ref().is_none_or(|m| !is_zero(&m.c, &m.d) || is_zero(&m.a, &m.b))
    };
    let points = group.curve_points();
    let finite: Vec<_> =
        points.iter().filter(|p| is_finite(p.x)).map(|p| image(&p.element)).collect();
    let generators = sieve.group.all();
    let generators = Vec::from_iter(generators.iter().map(|p| group.multiple(&group.reduce(p), j)));
    for listed in list {
        let terms = generators.iter().zip(&listed.vector).map(|(p, &c)| group.multiple(p, c));
        let sum = terms.fold(group.zero(), |a, b| group.add(&a, &b));
        listed.passes &= finite.contains(&sum);
        listed.images.push(sum);
    }
    let with_count = |center: &RationalDivisor| {
        let own = image(&group.reduce(center));
        (own.clone(), points.iter().filter(|p| image(&p.element) == own).count())
    };
    sieve.anchors[..sieve.centers.len()].iter().map(with_count).collect()
}

/// Three rounds, each with every prime below 40. Returns the number of congruences that they find,
/// and of the strays that are absorbed at the end.
fn compare(mut sieve: DeepSieve) -> Result<[usize; 2]> {
    let mut list = vec![Listed { vector: Vec::new(), images: Vec::new(), passes: true }];
    for order in sieve.group.orders() {
        let longer = |old: Listed| {
            (0..order.gcd(&12) as i64)
                .map(move |c| Listed { vector: [&old.vector[..], &[c]].concat(), ..old.clone() })
        };
        list = list.into_iter().flat_map(longer).collect();
    }
    let mut centers = vec![Vec::new(); sieve.centers.len()];
    let mut moduli = vec![BTreeSet::new(); centers.len()];
    sieve.enlist(40)?;
    for l in [2, 3, 2] {
        sieve.levels = sieve.levels.raised(l);
        for n in 0..sieve.sites.len() {
            assert!(sieve.sift(n)?);
            let (new, cosets) = (list_step(&sieve, n, &mut list), &sieve.cosets);
            centers.iter_mut().zip(&new).for_each(|(images, new)| images.push(new.0.clone()));
            let left = BTreeSet::from_iter(list.iter().filter(|v| v.passes).map(|v| &v.images));
            let homed = (0..centers.len()).filter(|&c| left.contains(&centers[c]));
            let homes = BTreeSet::from_iter(homed.clone().map(|c| &centers[c])).len();
            assert_eq!((cosets.homes.len(), cosets.strays()), (homes, left.len() - homes));
            for center in homed.filter(|&c| homes == left.len() && new[c].1 == 1) {
                moduli[center].insert(sieve.sites[n].prime);
            }
        }
        let holds = membership(&sieve.cosets.lattice);
        assert!(list.iter().all(|v| holds(&v.vector) == v.images.iter().all(Element::is_zero)));
        assert!(sieve.cosets.moduli.iter().zip(&moduli).all(|(own, all)| own.is_subset(all)));
    }
    let strays = if centers.is_empty() { 0 } else { sieve.cosets.strays() };
    if strays > 0 {
        // An anchor that has lost its home gets one again.
        let mut homeless = sieve.cosets.clone();
        homeless.homes = vec![vec![u32::MAX]];
        homeless.absorb_strays();
        assert!(homeless.homes.len() > 1);

        sieve.cosets.absorb_strays();
        let (holds, homes) = (membership(&sieve.cosets.lattice), sieve.cosets.homes.concat());
        let place =
            |&c: &u32| &list.iter().find(|v| v.images == centers[c as usize]).unwrap().vector;
        for Listed { vector, .. } in list.iter().filter(|v| v.passes) {
            let from = |c: &Vec<i64>| Vec::from_iter(vector.iter().zip(c).map(|(a, b)| a - b));
            assert!(homes.iter().map(place).any(|center| holds(&from(center))));
        }
    }
    Ok([sieve.cosets.moduli.iter().map(BTreeSet::len).sum(), strays])
}

#[test]
fn the_cosets_that_are_kept_are_those_that_meet_the_curve_at_each_prime() {
    let mut counts = [0; 2];
    // The user's infinity is x = 0, and modulo 7 the change is not invertible.
    let change = Mobius { b: 7.into(), c: 1.into(), d: 0.into(), ..Mobius::identity() };
    let moved = Mobius { a: 2.into(), b: 5.into(), c: 1.into(), d: (-3).into() };
    for (f, abscissas) in [
        ("x^4*(x - 3) + 1", &["oo", "0", "3"][..]),
        ("x(x^4 - 3x + 3)", &["oo", "0", "1"]),
        ("x^6 + 8x^5 + 22x^4 + 22x^3 + 5x^2 + 6x + 1", &["0", "oo", "-3"]),
    ] {
        with_facts(&polynomial(f), &Options::default(), |mut facts: Facts| {
            let above = |x: &&str| ModelPoint::above(&facts.model.f, x.parse().ok()).unwrap();
            let points: Vec<_> = abscissas.iter().map(above).collect();
            facts.offer(&points);
            let (mut group, base) =
                (facts.span_without_descent()?, facts.jacobian.divisor(&points[0]));
            assert!(group.saturate(2)? && group.saturate(3)?);
            for (known, integral) in [
                (3, None),
                (2, None),
                (0, None),
                (3, Some(change.clone())),
                (1, Some(moved.clone())),
            ] {
                let sieve = DeepSieve::new(&mut group, &points[..known], Some(&base), 1 << 30);
                let new = compare(DeepSieve { integral, ..sieve.unwrap() })?;
                counts = [0, 1].map(|n| counts[n] + new[n]);
            }
            Ok(())
        });
    }
    assert!(counts[0] >= 2 && counts[1] >= 20, "{counts:?} congruences and strays");
}

#[test]
fn a_walk_meets_the_points_that_are_congruent_to_a_center() {
    let (reductions, mut met) =
        (Reductions::new(&polynomial("x^5 - x + 1"), Default::default()), 0);
    let mut lattice = Lattice::whole(2);
    lattice.cut(2, &[1, 2], 4);
    lattice.cut(3, &[1, 1], 3);
    let holds = membership(&lattice);
    for (group, j) in
        reductions.starting_at(3).take(10).flat_map(|q| [1, 2, 6].map(|j| (q.clone(), j)))
    {
        let points = Vec::from_iter(group.curve_points().into_iter().map(|point| point.element));
        let (generators, centers) = (&points[1..3], &points[..2]);
        let walk = Walk::new(&group, &lattice, j as u64, [generators, centers], u64::MAX);
        let walk = walk.unwrap().unwrap();

        let square = (0..=12).flat_map(|a| (0..=12).map(move |b| [a, b])).filter(|v| holds(v));
        let term = |n: usize, c| group.multiple(&generators[n], j * c);
        let steps = Vec::from_iter(square.map(|[a, b]| group.add(&term(0, a), &term(1, b))));
        let image = span(group.zero(), &steps, |a, b| group.add(a, b));
        assert!((walk.lattice.bits - lattice.bits - (image.len() as f64).log2()).abs() < 1e-9);
        for (center, own) in centers.iter().zip(walk.points) {
            let is_near = |p: &&Element| image.contains(&group.multiple(&group.sub(p, center), j));
            let near = BTreeSet::from_iter(points.iter().filter(is_near));
            assert_eq!((own.len(), BTreeSet::from_iter(&own)), (near.len(), near));
            met += own.len() - 1;
        }
    }
    assert!(met >= 30, "{met}");
}

#[test]
fn a_walk_is_a_step_only_if_no_center_leads_to_another_point() {
    let reductions = Reductions::new(&polynomial("x^5 - x + 1"), Default::default());
    let (point, mut lattice) = (reductions.get(3).unwrap().zero(), Lattice::whole(1));
    lattice.cut(2, &[1], 2);
    let mut cosets = Cosets::new(1, 2);
    let mut accept = |counts: [usize; 2], step| {
        let points = counts.map(|count| vec![point.clone(); count]).to_vec();
        let is_step = cosets.accept(Walk { lattice: lattice.clone(), points, length: 2 }, step);
        (is_step, cosets.lattice.bits, cosets.is_torsion_free())
    };
    assert_eq!(accept([1, 2], [3, 2, 1]), (false, 0.0, false));
    assert_eq!(accept([1, 1], [5, 6, 3]), (true, 1.0, false));
    assert_eq!(accept([1, 1], [7, 2, 1]), (true, 1.0, true));
    assert_eq!(cosets.moduli, [BTreeSet::from([3, 5, 7]), BTreeSet::from([5, 7])]);
}
