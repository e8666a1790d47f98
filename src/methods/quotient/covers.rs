//! On a two-cover, each factor g of even degree of the form f has a fixed square class d, so the
//! cover maps to y² = d·g.

use super::Quotients;
use crate::curve::{Mobius, ModelPoint};
use crate::effort::{QUOTIENT_CURVES, QUOTIENT_FACTORS};
use crate::exact::rational_square_root;
use crate::ledger::Ledger;
use crate::mordell_weil::Facts;
use crate::proof::{Exclusion, MapKind};
use crate::selmer::Descent;
use crate::{Effort, Error, IntegerPolynomial, Method, Point, Result};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};
use series::fp::Vector;
use series::{Integers, Polynomials, Rationals, Ring};

const RING: Polynomials<Integers> = Polynomials(Integers);
/// The share of the curves of higher genus that may get more than the least effort.
const THOROUGH_SHARE: usize = 4;

/// A product of irreducible factors of f.
pub(super) struct Product {
    indices: Vec<usize>,
    g: IntegerPolynomial,
}

/// The factors of the form f of even degree from 4 to twice the genus, the smallest first. In odd
/// degree the root at infinity makes up for an odd degree of g.
pub(super) fn products(facts: &Facts) -> Vec<Product> {
    let most = facts.options.effort.pick(QUOTIENT_FACTORS);
    let mut products = vec![Product { indices: Vec::new(), g: RING.one() }];
    for (index, factor) in facts.factors.iter().enumerate() {
        let fitting =
            products.iter().filter(|p| p.g.degree() + factor.degree() <= 2 * facts.genus());
        let longer = fitting.map(|Product { indices, g }| Product {
            indices: [indices, &[index][..]].concat(),
            g: RING.mul(g, factor),
        });
        products.extend(longer.collect::<Vec<_>>());
        products.sort_by_key(|product| product.g.degree().div_ceil(2));
        // This leaves room for those that are too small or of odd degree.
        products.truncate(8 * most);
    }
    products.retain(|p| p.g.degree() >= 3 && (p.g.degree() % 2 == 0 || !facts.model.is_even()));
    products.truncate(most);
    products
}

/// A two-cover with a part that is open.
struct OpenCover {
    class: Vector,
    points: Vec<Point>,
    /// For each irreducible factor g of f, the square class of g(x) on the cover. In even degree
    /// those of odd degree are all off by one and the same scalar.
    values: Vec<BigInt>,
}

impl OpenCover {
    /// Those of the ledger.
    fn all(facts: &mut Facts, ledger: &Ledger) -> Result<Vec<Self>> {
        let covers = ledger.covers().into_iter().flatten();
        let (classes, points): (Vec<_>, Vec<_>) = covers
            .filter(|(class, _)| !ledger.open_disks(Some(class)).is_empty())
            .map(|(class, cover)| (class.clone(), cover.points.clone()))
            .unzip();
        if classes.is_empty() {
            return Ok(Vec::new());
        }
        let descent = facts.descent()?;
        let norms = descent.units.norms(&classes, &mut facts.global.pari, facts.deadline)?;
        // The class is that of c·(x − θ), whose norm is c^deg(g)·g(x) over the leading coefficient of g.
        let leading = |p: &IntegerPolynomial| Rationals.integer(&RING.coefficient(p, p.degree()));
        let value = |(norm, g): (BigRational, &IntegerPolynomial)| {
            let power = Rationals.pow(&leading(&descent.f), g.degree() as u64 % 2);
            squarefree_part(&descent, &(norm * power * leading(g)))
        };
        let cover = |((class, points), norms): ((_, _), Vec<_>)| {
            let values = norms.into_iter().zip(&descent.units.fields).map(value);
            Ok(OpenCover { class, points, values: values.collect::<Result<_>>()? })
        };
        classes.into_iter().zip(points).zip(norms).map(cover).collect()
    }

    /// d·g. The known points of the cover are checked to make it a square.
    fn twist(&self, facts: &Facts, Product { indices, g }: &Product) -> Result<IntegerPolynomial> {
        let times = |d: BigInt, &index: &usize| {
            let common = d.gcd(&self.values[index]);
            d / &common * (&self.values[index] / common)
        };
        let twist = RING.scale(g, &indices.iter().fold(1.into(), times));
        let lifts = |point| ModelPoint::above(&twist, facts.model.from_user(point).x).is_some();
        if !self.points.iter().all(lifts) {
            return Err(Error::contradiction("a factor of f has two classes on one two-cover"));
        }
        Ok(twist)
    }
}

/// The squarefree integer in the square class of a number that has even valuation outside Σ.
fn squarefree_part(descent: &Descent, number: &BigRational) -> Result<BigInt> {
    let mut rest = number.numer() * number.denom();
    let mut part = rest.signum();
    for p in descent.primes.iter().filter(|_| !number.is_zero()) {
        let mut is_odd = false;
        while rest.is_multiple_of(p) {
            (rest, is_odd) = (rest / p, !is_odd);
        }
        if is_odd {
            part *= p;
        }
    }
    match rational_square_root(&rest.abs().into()) {
        Some(root) if !root.is_zero() => Ok(part),
        _ => Err(Error::contradiction("a norm from L(Σ, 2) has odd valuation outside Σ")),
    }
}

impl Quotients<'_> {
    /// Closes each two-cover that maps to a curve whose points are all known. A new point ends the
    /// turn, since it outdates the list of the two-covers.
    pub(super) fn by_factors(&mut self, facts: &mut Facts, ledger: &mut Ledger) -> Result<()> {
        let products = products(facts);
        if products.is_empty() {
            return Ok(());
        }
        let mut covers = OpenCover::all(facts, ledger)?;
        let mut budgets = facts.options.effort.pick(QUOTIENT_CURVES);
        if self.effort > Effort::Low {
            budgets[1] /= THOROUGH_SHARE;
        }
        for product in &products {
            let budget = &mut budgets[usize::from(product.g.degree() > 4)];
            let mut open = Vec::new();
            for cover in covers {
                if *budget == 0 {
                    open.push(cover);
                    continue;
                }
                *budget -= 1;
                let twist = cover.twist(facts, product)?;
                let Some(image) = self.decide(facts, &twist)? else {
                    open.push(cover);
                    continue;
                };
                let mut is_new = false;
                for x in image.points.abscissas() {
                    if let Some(point) = ModelPoint::above(&facts.model.f, x) {
                        is_new |= ledger.add_point(&point)?;
                    }
                }
                if is_new {
                    return Ok(());
                }
                let origin = MapKind::Factor(twist, cover.points.first().cloned());
                let draft = image.draft(&facts.model_claim, origin, (&Mobius::identity()).into());
                let draft = draft.given([facts.descent_claim()?]);
                ledger.accept(Method::Quotient, Exclusion::all_of(Some(&cover.class)), draft);
            }
            covers = open;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Options;
    use crate::methods::{CoverDescent, Prover};
    use crate::testing::{polynomial, with_facts};

    #[test]
    fn a_twist_that_loses_a_known_point_is_a_contradiction() {
        with_facts(&polynomial("(x^2 + 1)(x^4 + 1)"), &Options::default(), |facts| {
            let point = ModelPoint::above(&facts.model.f, Some(Rationals.one())).unwrap();
            let twist = |d: i64| {
                let (points, values) = (vec![facts.model.to_user(&point)], vec![d.into(); 2]);
                let cover = OpenCover { class: Vector::zero(2, 0), points, values };
                cover.twist(&facts, &products(&facts)[0])
            };
            assert_eq!(twist(2)?, polynomial("2x^4 + 2"));
            assert!(matches!(twist(1), Err(Error::Contradiction(_))));
            Ok(())
        });
    }

    #[test]
    fn each_twist_has_the_points_of_its_two_cover() {
        // The leading coefficient is no square, and the factors have odd degree.
        with_facts(&polynomial("3x(x + 3)(x^3 + 2)"), &Options::default(), |mut facts| {
            let mut ledger = Ledger::new(facts.model.clone(), Default::default(), false);
            ledger.add_point(&ModelPoint::above(&facts.model.f, Some(Rationals.one())).unwrap())?;
            CoverDescent { method: Method::Descent, bound: 8 }.advance(&mut facts, &mut ledger)?;
            let covers = OpenCover::all(&mut facts, &ledger)?;
            let cover = covers.iter().find(|cover| !cover.points.is_empty()).unwrap();
            let products = products(&facts);
            assert_eq!(products.len(), 3);
            products.iter().try_for_each(|product| cover.twist(&facts, product).map(drop))
        });
    }

    #[test]
    fn a_norm_with_a_good_prime_is_a_contradiction() {
        with_facts(&polynomial("x^5 + 1"), &Options::default(), |mut facts| {
            let descent = facts.descent()?;
            let part = |n: i64| squarefree_part(&descent, &BigRational::new(n.into(), 8.into()));
            assert_eq!(part(-45)?, (-10).into());
            assert!([15, 0].iter().all(|&n| matches!(part(n), Err(Error::Contradiction(_)))));
            Ok(())
        });
    }
}
