//! Disk series against polynomials, and against their values at sample points.

use crate::random::{Random, contains, fields};
use selchab_series::*;

#[test]
fn disk_products_are_those_of_polynomials_on_every_kernel() {
    let mut random = Random::new(7);
    for precision in [20, 64, 65, 200].repeat(40) {
        let ring = DiskRing::new(precision);
        let (q2, polynomials) = (ring.scalars(), Polynomials(ring.scalars().clone()));
        let [a, b, c] = [(); 3].map(|()| {
            let (length, size) = (random.between(1, 45), random.between(-3, 3));
            let term =
                |n| q2.inverse(&q2.small(random.between(0, 999) | 1)).unwrap().shift(size + n / 3);
            polynomials.from((0..length).map(term).collect())
        });
        let expected = polynomials.mul(&a, &polynomials.add(&b, &c));
        let [a, b, c] = [a, b, c].map(|p| ring.polynomial(p.coefficients()));
        let product = ring.dot([(&a, &b), (&c, &a)].into_iter());
        assert!(product.absolute_precision() >= i64::from(precision) - 6);
        let difference = ring.sub(&product, &ring.polynomial(expected.coefficients()));
        assert_eq!(difference.length(), 0);
    }
}

#[test]
fn the_root_of_a_square_over_q2_is_the_series_itself() {
    let mut random = Random::new(13);
    for precision in [5, 20, 64, 65, 128, 300].repeat(30) {
        let ring = DiskRing::new(precision);
        let q2 = ring.scalars();
        // Gaps between the terms must not end the recurrence early.
        let term = |_| q2.small(random.between(-3, 3) / 2 * random.between(1, 9999)).shift(2);
        let terms: Vec<_> = std::iter::once(q2.one()).chain((0..9).map(term)).collect();
        let series = ring.polynomial(&terms);
        let root = |a| ring.relative_square_root(&ring.mul(a, &ring.small(-24))).unwrap();
        let (square, inverse) = (ring.square(&series), ring.inverse(&series).unwrap());
        let inverse_square = ring.square(&inverse);
        for (root, expected) in [(root(&square), &series), (root(&inverse_square), &inverse)] {
            assert_eq!(root.absolute_precision(), i64::from(precision) - 1);
            assert_eq!(ring.sub(&root, expected).length(), 0);
        }
    }
}

/// The series have few digits and the values many, so an error bound that is too small shows.
#[test]
fn inverses_and_roots_contain_their_values_and_keep_their_digits() {
    let mut random = Random::new(11);
    for field in fields(200).iter().filter(|field| field.base().is_dyadic()) {
        let (q2, e) = (field.base(), field.ramification_index() as i64);
        for (precision, excess) in [(9, 1), (14, 2), (24, e), (40, 2 * e), (70, 3 * e)] {
            let disk = DiskRing::new(precision);
            let ring = DiskExtension::new(field, &disk).unwrap();
            for (threshold, is_root) in [(0, false), (2 * e, true)] {
                let small = field.pow(&field.uniformizer(), (threshold + excess) as u64);
                let mut term = || {
                    let unit = (0..field.degree()).map(|_| q2.integer(&random.integer()));
                    field.mul(&small, &unit.collect())
                };
                let terms = [field.one(), term(), term(), term()];
                let coordinate =
                    |n: usize| disk.polynomial(&terms.each_ref().map(|c| c[n].clone()));
                let u: Vec<_> = (0..field.degree()).map(coordinate).collect();
                let result = if is_root { ring.relative_square_root(&u) } else { ring.inverse(&u) };
                let result = result.unwrap();
                assert!(result.iter().all(|c| c.absolute_precision() >= i64::from(precision) - 3));
                for t in [0, 1, -6, 12345].map(|t| q2.small(t)) {
                    let polynomials = Polynomials(field.clone());
                    let value =
                        polynomials.evaluate(&polynomials.from(terms.to_vec()), &field.scalar(&t));
                    let expected =
                        if is_root { field.square_root(&value) } else { field.inverse(&value) };
                    let expected = expected.unwrap();
                    let ours: Vec<_> =
                        result.iter().map(|c| disk.specialize(c, &t).unwrap()).collect();
                    let is_opposite = is_root && contains(q2, &ours, &field.neg(&expected));
                    assert!(contains(q2, &ours, &expected) || is_opposite, "{ours:?}");
                }
            }
        }
    }
}

#[test]
fn coefficients_beyond_the_last_are_the_error_term() {
    for ring in [20, 128, 300].map(DiskRing::new) {
        let series = ring.polynomial(&[3, 5].map(|n| ring.scalars().small(n)));
        for n in [2, usize::MAX / 2 + 1, usize::MAX] {
            assert_eq!(series.coefficient(n), Padic::big_oh(series.absolute_precision()));
        }
    }
}
