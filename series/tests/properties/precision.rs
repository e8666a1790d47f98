//! A result from few digits contains the result from many, whatever the further digits are.

use crate::random::{Random, cases, contains, fields};
use selchab_series::*;

#[test]
fn low_precision_contains_high_precision_in_local_fields() {
    let mut random = Random::new(9);
    for high in fields(40) {
        let (e, mut decided) = (high.ramification_index() as i64, 0);
        for _ in 0..cases(60) {
            let low = high.with_precision(random.between(1, 12) as u32);
            let (a, b) = (random.element(&high), random.element(&high));
            let a = if random.between(0, 1) == 0 { high.square(&a) } else { a };
            // Each coordinate gets an error of its own.
            let size = random.between(0, 10);
            let mut blur = |a: &[Padic]| -> Vec<_> {
                let floor = high.valuation_bound(a) / e + size;
                a.iter().map(|c| low.base().with_error(c, floor + random.between(0, 2))).collect()
            };
            let (x, y) = (blur(&a), blur(&b));
            let mut agree =
                |name, coarse: Result<Vec<Padic>>, fine: Result<Vec<Padic>>| match coarse {
                    Err(Failure::Precision) => {}
                    Err(failure) => assert_eq!(fine, Err(failure), "{name} of {x:?}"),
                    Ok(ball) => {
                        assert!(contains(high.base(), &ball, &fine.unwrap()), "{name} of {x:?}");
                        decided += 1;
                    }
                };
            agree("sum", Ok(low.add(&x, &y)), Ok(high.add(&a, &b)));
            agree("product", Ok(low.mul(&x, &y)), Ok(high.mul(&a, &b)));
            agree("inverse", low.inverse(&x), high.inverse(&a));
            agree("square root", low.square_root(&x), high.square_root(&a));
            agree("norm", low.norm(&x).map(|n| vec![n]), high.norm(&a).map(|n| vec![n]));
            assert!([Err(Failure::Precision), high.valuation(&a)].contains(&low.valuation(&x)));
            assert!(
                [Err(Failure::Precision), high.square_class(&a)].contains(&low.square_class(&x))
            );
            assert!([Truth::Unknown, high.is_square(&a)].contains(&low.is_square(&x)));

            let cubic = |field: &LocalField, a: &Vec<Padic>, b: &Vec<Padic>| {
                let terms = vec![a.clone(), b.clone(), field.small(2), field.one()];
                field.roots(&Polynomials(field.clone()).from(terms))
            };
            if let Ok(coarse) = cubic(&low, &x, &y) {
                let fine = cubic(&high, &a, &b).unwrap();
                assert_eq!(coarse.len(), fine.len());
                let holds_one = |ball: &Vec<_>| fine.iter().any(|r| contains(high.base(), ball, r));
                assert!(coarse.iter().all(holds_one), "{coarse:?} {fine:?}");
            }
        }
        assert!(decided > 200, "only {decided} results were decided");
    }
}

#[test]
fn low_precision_contains_high_precision_in_splittings() {
    let mut random = Random::new(10);
    for p in [2, 2, 3, 5].repeat(20) {
        let (f, base) =
            (random.polynomial(p, 9), Padics::new(&p.into(), random.between(1, 12) as u32));
        let low = LocalAlgebra::new(&base, &f.to_rational()).unwrap();
        let high = low.with_precision(270).unwrap();
        let again = high.with_precision(base.precision()).unwrap();
        for ((low, high), again) in
            low.components().iter().zip(high.components()).zip(again.components())
        {
            assert_eq!(low.field.eisenstein_polynomial(), high.field.eisenstein_polynomial());
            assert_ne!(low.field.equal(&low.root, &high.root), Truth::No, "{f}");
            assert_ne!(low.field.equal(&low.root, &again.root), Truth::No, "{f}");
            assert!(contains(&base, low.factor.coefficients(), high.factor.coefficients()), "{f}");
        }
    }
}

#[test]
fn products_on_words_contain_those_of_the_coordinates() {
    let mut random = Random::new(14);
    for high in fields(400).iter().filter(|field| field.base().is_dyadic()) {
        for precision in [1, 7, 62, 63, 64, 65, 127, 128, 200, 254, 256].repeat(cases(4) as usize) {
            let (low, q2) = (high.with_precision(precision), high.base());
            // The inverse of an odd number has all its digits.
            let mut coordinate = |_| {
                let unit = q2.inverse(&q2.small(random.between(-999, 999) | 1)).unwrap();
                unit.shift(random.between(-2, 2))
            };
            let [a, b] =
                [(); 2].map(|()| (0..high.degree()).map(&mut coordinate).collect::<Vec<_>>());
            let mut blur =
                |c: &Padic| low.base().with_error(c, i64::from(precision) - random.between(0, 3));
            let [x, y] = [&a, &b].map(|c| c.iter().map(&mut blur).collect::<Vec<_>>());
            let product = low.mul(&x, &y);
            assert!(contains(q2, &product, &high.multiply_over(q2, &a, &b)), "{x:?} {y:?}");
            assert!(product.iter().all(|c| c.absolute_precision() >= i64::from(precision) - 6));
        }
    }
}
