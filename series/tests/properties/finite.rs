//! Factoring, squares, norms and traces in finite fields.

use crate::random::{Random, cases, fields, large_prime};
use selchab_series::*;

fn check_factoring<F: Finite>(field: &F) {
    let (ring, mut random) = (Polynomials(field.clone()), Random::new(2));
    for _ in 0..cases(6) {
        let mut monic = |degree| {
            let lower = (0..degree).map(|_| field.element(&(random.integer() * random.integer())));
            ring.from(lower.chain([field.one()]).collect())
        };
        let (a, b) = (monic(4), monic(2));
        let f = ring.mul(&ring.mul(&a, &ring.pow(&b, 2)), &ring.pow(&monic(1), 3));
        let factors = field.factor(&f);
        let times = |product, factor: &Factor<_>| {
            ring.mul(&product, &ring.pow(&factor.polynomial, factor.multiplicity as u64))
        };
        assert_eq!(factors.iter().fold(ring.one(), times), f);
        let linear = factors.iter().filter(|factor| factor.polynomial.degree() == 1);
        assert_eq!(field.roots(&f).len(), linear.count());

        let x = &a.coefficients()[0];
        assert_eq!(field.square_root(x).is_ok(), field.is_square(x));
        assert_eq!(field.square_root(&field.square(x)), Ok(field.neg(x).min(x.clone())));
    }
}

#[test]
fn factors_multiply_back() {
    [2.into(), 3.into(), large_prime()].iter().for_each(|p| check_factoring(&PrimeField::new(p)));
    fields(1).iter().for_each(|field| check_factoring(field.residue_field()));
}

#[test]
fn irreducible_polynomials_are_counted_by_gauss_formula() {
    // x^(q^n) − x is the product of those whose degree divides n.
    let f4 = fields(1)[6].residue_field().clone();
    let ring = Polynomials(f4.clone());
    let all = ring.sub(&ring.shift(&ring.one(), 64), &ring.from_small(&[0, 1]));
    let degrees: Vec<_> = f4.factor(&all).iter().map(|factor| factor.polynomial.degree()).collect();
    assert_eq!(degrees, [vec![1; 4], vec![3; (64 - 4) / 3]].concat());
}

#[test]
fn norm_and_trace_run_over_the_conjugates() {
    let mut random = Random::new(3);
    for field in fields(1).iter().map(LocalField::residue_field) {
        for _ in 0..cases(10) {
            let a = field.element(&(random.integer() * random.integer()));
            let conjugates = std::iter::successors(Some(a.clone()), |a| Some(field.frobenius(a)));
            let conjugates: Vec<_> = conjugates.take(field.degree()).collect();
            let sum = conjugates.iter().fold(field.zero(), |sum, a| field.add(&sum, a));
            let product = conjugates.iter().fold(field.one(), |product, a| field.mul(&product, a));
            assert_eq!(field.from_coordinates(vec![field.trace(&a)]), sum);
            assert_eq!(field.from_coordinates(vec![field.norm(&a)]), product);
        }
    }
}

fn check_every_root<F: Finite>(field: &F) {
    let elements = (0..usize::try_from(field.order()).unwrap()).map(|n| field.element(&n.into()));
    let elements: Vec<_> = elements.collect();
    for a in &elements {
        let least = elements.iter().filter(|root| field.square(root) == *a).min();
        assert_eq!(field.square_root(a).ok().as_ref(), least);
    }
}

#[test]
fn square_roots_are_those_that_trying_all_elements_finds() {
    // The power of 2 in q − 1 decides how many steps a root takes.
    [2, 3, 5, 41, 97, 257].iter().for_each(|&p| check_every_root(&PrimeField::new(&p.into())));
    fields(1)[5..10].iter().for_each(|field| check_every_root(field.residue_field()));
}
