//! The group L(Σ, 2) of the algebra L = Q\[x\]/(f), and its images in the completions of L.

use crate::deadline::Deadline;
use crate::jacobian::LocalJacobian;
use crate::number_fields::Global;
use crate::number_fields::real::{RealPlace, RealRoots};
use crate::number_fields::{Certification, SquareClassBasis};
use crate::pari::{Pari, Script, Value};
use crate::proof::Claim;
use crate::{IntegerPolynomial, RationalPolynomial, Result};
use num_bigint::BigInt;
use num_rational::BigRational;
use series::fp::Vector;
use series::{Padic, Polynomials, Rationals, Ring};
use std::rc::Rc;

const NORMS: Script = Script(
    "product_norms(fields, elements) = [vector(#fields, i, vecprod([polresultant(fields[i], a) \
     / pollead(fields[i])^poldegree(a) | a <- e[i]])) | e <- elements];",
);

/// L(Σ, 2). Its basis is the union of the bases of the fields that make up L.
pub(crate) struct Units {
    /// The irreducible factors of f.
    pub fields: Vec<IntegerPolynomial>,
    bases: Vec<Rc<SquareClassBasis>>,
}

/// Elements of one field.
pub(crate) struct Factors {
    /// Polynomials in θ, and then their common denominator.
    pub basis: Vec<RationalPolynomial>,
    /// The coordinates of each element on those quotients.
    pub rows: Vec<Vec<i32>>,
}

impl Units {
    /// L(Σ, 2) for the primes Σ.
    pub fn new(
        global: &mut Global,
        fields: Vec<IntegerPolynomial>,
        primes: &[BigInt],
        certification: Certification,
        deadline: Deadline,
    ) -> Result<Self> {
        let mut bases: Vec<Rc<SquareClassBasis>> = Vec::new();
        for field in &fields {
            bases.push(match fields.iter().zip(&bases).find(|(other, _)| *other == field) {
                Some((_, basis)) => basis.clone(),
                None => Rc::new(global.square_classes(field, primes, certification, deadline)?),
            });
        }
        Ok(Units { bases, fields })
    }

    /// The dimension over F₂.
    pub fn dimension(&self) -> usize {
        self.bases.iter().map(|basis| basis.generators.len()).sum()
    }

    /// Whether the claim that the basis spans rests on GRH.
    pub fn assumes_grh(&self) -> bool {
        self.bases.iter().any(|basis| basis.assumes_grh)
    }

    /// The claim of kind `square_classes` for each field, given the `primes` that it was made with.
    pub fn claims(&self, primes: &[BigInt], deadline: Deadline) -> Vec<Claim> {
        let fields = self.fields.iter().zip(&self.bases);
        fields.map(|(field, basis)| basis.claim(field, primes, deadline)).collect()
    }

    /// The square classes of the basis in L_p.
    pub fn classes_in(&self, group: &LocalJacobian) -> Result<Vec<Vector>> {
        let (ring, components) = (&group.jacobian.polynomials, group.algebra.components());
        let mut images = Vec::new();
        for (field, basis) in self.fields.iter().zip(&self.bases) {
            let above = group.factors_of(&field.to_rational())?;
            let class = |factor: &RationalPolynomial| {
                group.deadline.check()?;
                let values = group.algebra.evaluate(&ring.from_rational(factor)?);
                let mut class = Vector::zero(2, 0);
                for ((component, value), &is_above) in
                    components.iter().zip(values).zip(above.entries())
                {
                    class.append(&match is_above {
                        1 => component.field.square_class(&value)?,
                        _ => Vector::zero(2, component.field.square_class_dimension()),
                    });
                }
                Ok(class)
            };
            images.extend(generator_images(basis, group.algebra.square_class_dimension(), class)?);
        }
        Ok(images)
    }

    /// The values in L_p of the product of [`Self::factors`].
    pub fn values(&self, group: &LocalJacobian, coordinates: &Vector) -> Result<Vec<Vec<Padic>>> {
        let (ring, components) = (&group.jacobian.polynomials, group.algebra.components());
        let mut values: Vec<_> = components.iter().map(|component| component.field.one()).collect();
        for (field, factors) in self.fields.iter().zip(self.factors(coordinates)) {
            let above = group.factors_of(&field.to_rational())?;
            for factor in factors {
                group.deadline.check()?;
                let factor = group.algebra.evaluate(&ring.from_rational(&factor)?);
                above
                    .support()
                    .for_each(|i| values[i] = components[i].field.mul(&values[i], &factor[i]));
            }
        }
        Ok(values)
    }

    /// The images of the basis, given the class of any element of the field with any index.
    pub fn images(
        &self,
        length: usize,
        deadline: Deadline,
        class: impl Fn(usize, &RationalPolynomial) -> Result<Vector>,
    ) -> Result<Vec<Vector>> {
        let mut images = Vec::new();
        for (index, basis) in self.bases.iter().enumerate() {
            let class = |factor: &_| deadline.check().and_then(|()| class(index, factor));
            images.extend(generator_images(basis, length, class)?);
        }
        Ok(images)
    }

    /// The signs of the basis at the real roots of f, with 1 for negative.
    pub fn signs(&self, places: &[RealPlace], deadline: Deadline) -> Result<Vec<Vector>> {
        let mut images = Vec::new();
        for (index, (field, basis)) in self.fields.iter().zip(&self.bases).enumerate() {
            let mut roots = RealRoots::new(field, deadline)?;
            let class = |factor: &RationalPolynomial| {
                let signs = roots.signs(factor)?;
                Ok(Vector::from_bits(places.iter().map(|p| p.factor == index && signs[p.root])))
            };
            images.extend(generator_images(basis, places.len(), class)?);
        }
        Ok(images)
    }

    /// For each element and each field, the norm of the product of [`Self::factors`].
    pub fn norms(
        &self,
        elements: &[Vector],
        pari: &mut Pari,
        deadline: Deadline,
    ) -> Result<Vec<Vec<BigRational>>> {
        let elements: Vec<_> = elements.iter().map(|element| self.factors(element)).collect();
        let reply = pari.call(NORMS, "product_norms", &[&self.fields, &elements], deadline)?;
        reply.list_of(|norms| norms.list_of(Value::rational))
    }

    /// For each field, elements whose product represents the element with these coordinates.
    pub fn factors(&self, coordinates: &Vector) -> Vec<Vec<RationalPolynomial>> {
        let mut coordinates = coordinates.entries().iter();
        let in_field = |basis: &Rc<SquareClassBasis>| {
            let odd = odd_factors(&basis.generators, basis.factors.len(), &mut coordinates);
            odd.support().map(|index| basis.factors[index].clone()).collect()
        };
        self.bases.iter().map(in_field).collect()
    }

    /// [`Self::factors`], with short factors where there are any.
    pub fn short_factors(&self, coordinates: &Vector, deadline: Deadline) -> Result<Vec<Factors>> {
        let mut rest = coordinates.entries().iter().copied();
        let in_field = |(basis, mut long): (&Rc<SquareClassBasis>, Vec<RationalPolynomial>)| {
            let own = Vector::new(2, rest.by_ref().take(basis.generators.len()));
            let Some(short) = &basis.short else {
                let rows = (0..long.len()).map(|i| (0..=i).map(|j| i32::from(i == j)).collect());
                let rows = rows.collect();
                long.push(Polynomials(Rationals).one());
                return Ok(Factors { basis: long, rows });
            };
            Ok(Factors { basis: short.basis().to_vec(), rows: short.factors(&own, deadline)? })
        };
        self.bases.iter().zip(self.factors(coordinates)).map(in_field).collect()
    }
}

/// Which of `count` factors occur oddly often in the generators that the next coordinates choose.
fn odd_factors(
    generators: &[Vec<usize>],
    count: usize,
    coordinates: &mut dyn Iterator<Item = &u8>,
) -> Vector {
    let mut is_odd = vec![false; count];
    for (generator, _) in generators.iter().zip(coordinates).filter(|(_, c)| **c == 1) {
        generator.iter().for_each(|&index| is_odd[index] ^= true);
    }
    Vector::from_bits(is_odd)
}

fn generator_images(
    basis: &SquareClassBasis,
    length: usize,
    class: impl FnMut(&RationalPolynomial) -> Result<Vector>,
) -> Result<Vec<Vector>> {
    let classes = basis.factors.iter().map(class).collect::<Result<Vec<_>>>()?;
    let product = |indices: &Vec<usize>| {
        indices.iter().fold(Vector::zero(2, length), |sum, &i| &sum + &classes[i])
    };
    Ok(basis.generators.iter().map(product).collect())
}
