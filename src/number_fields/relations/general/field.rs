//! The prime ideals of any field, and the factorization of an element into them.
//!
//! No norm is computed exactly. Lower bounds for the valuations give a divisor of the norm, and the
//! conjugates give an upper bound for it. If that is less than twice the divisor, the two are equal.

use super::decomposition::{Valuation, decompose};
use super::order::Order;
use crate::Result;
use crate::deadline::Deadline;
use crate::number_fields::FieldSize;
use crate::number_fields::modular::{dot, roots};
use crate::number_fields::relations::bits::Bits;
use crate::number_fields::relations::element::Element;
use crate::number_fields::relations::field::{Field, Ideal};
use crate::number_fields::relations::header::Header;
use crate::number_fields::relations::primes::{PRIME_LIMIT, primes_up_to};
use crate::parallel;
use crate::word_prime::WordPrime;
use crate::word_prime::is_nonresidue;
use std::collections::BTreeMap;
use std::sync::OnceLock;

/// Below this, every prime is decomposed, since valuations above 1 are common there.
const SMALL_PRIME: u32 = 24;
/// The characters outnumber the units by this many, and by half the degree. They must tell apart the
/// units and Cl\[2\], which can be large where a field has many subfields.
const SPARE_CHARACTERS: usize = 40;

/// A prime ideal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PrimeIdeal {
    prime: u32,
    degree: u32,
    label: Label,
}

/// What tells the ideals above one prime apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Label {
    /// The residue of t, wherever that is a simple root of T.
    Root(u32),
    /// Otherwise, the position in the decomposition.
    Position(u32),
}

impl Ideal for PrimeIdeal {
    fn prime(&self) -> u32 {
        self.prime
    }

    fn degree(&self) -> usize {
        self.degree as usize
    }
}

/// Prime ideals above one prime, with the means to find valuations there.
#[derive(Default)]
pub(super) struct Above {
    /// At least all those of degree one.
    pub ideals: Vec<(PrimeIdeal, Valuation)>,
    /// Whether the prime was decomposed, so that these are all.
    is_complete: bool,
}

/// A field with its maximal order, and tables for the primes that have been asked for.
pub(crate) struct GeneralField {
    /// The maximal order.
    pub order: Order,
    tables: BTreeMap<u32, Above>,
    characters: OnceLock<Vec<(u32, Vec<i32>)>>,
}

impl GeneralField {
    /// The field of this order.
    pub fn new(order: Order) -> Self {
        GeneralField { order, tables: BTreeMap::new(), characters: OnceLock::new() }
    }

    /// What decides its cost.
    pub fn size(&self) -> FieldSize {
        FieldSize { degree: self.degree(), log_discriminant: self.log_discriminant() }
    }

    /// The ideals of the simple roots of T mod q, or only those that contain an element. The flag
    /// says whether a multiple root was passed over.
    fn simple_ideals(&self, q: u32, containing: Option<&[i32]>) -> (Above, bool) {
        let p = WordPrime::vouched(q);
        let monic = p.reduce_polynomial(&self.order.monic);
        let common = containing.map(|c| p.gcd(monic.clone(), self.order.numerator_modulo(c, p)));
        let roots = roots(p, common.as_ref().unwrap_or(&monic));
        let ideal = |&root: &u64| {
            let valuation = Valuation::of_degree_one(q, self.order.residues(p, &monic, root)?);
            Some((PrimeIdeal { prime: q, degree: 1, label: Label::Root(root as u32) }, valuation))
        };
        let ideals: Vec<_> = roots.iter().filter_map(ideal).collect();
        let has_multiple_root = ideals.len() < roots.len();
        (Above { ideals, is_complete: false }, has_multiple_root)
    }

    fn all_ideals(&self, q: u32) -> Result<Above> {
        let simple = self.simple_ideals(q, None).0.ideals;
        let name = |(position, valuation): (u32, Valuation)| {
            let degree = valuation.forms.len() as u32;
            let same = simple.iter().find(|(_, other)| {
                degree == 1 && are_proportional(&valuation.forms[0], &other.forms[0], q)
            });
            let label = same.map_or(Label::Position(position), |(ideal, _)| ideal.label);
            (PrimeIdeal { prime: q, degree, label }, valuation)
        };
        Ok(Above {
            ideals: (0..).zip(decompose(&self.order, q)?).map(name).collect(),
            is_complete: true,
        })
    }

    /// Makes tables for the ideals of degree one up to `bound`, and for all above the primes up to
    /// `complete`.
    pub fn tabulate(&mut self, bound: u32, complete: u32, deadline: Deadline) -> Result<()> {
        let complete = complete.max(SMALL_PRIME);
        let mut primes = primes_up_to(bound);
        primes.retain(|q| {
            self.tables.get(q).is_none_or(|above| *q <= complete && !above.is_complete)
        });
        let table = |&q: &u32| {
            deadline.check()?;
            match (q > complete).then(|| self.simple_ideals(q, None)) {
                Some((above, false)) => Ok((q, above)),
                _ => Ok((q, self.all_ideals(q)?)),
            }
        };
        let tables: Vec<_> = parallel::map(primes.iter(), table).collect::<Result<_>>()?;
        self.tables.extend(tables);
        Ok(())
    }

    /// The ideals that have tables, by increasing prime.
    pub(super) fn tabulated(&self) -> impl Iterator<Item = &(PrimeIdeal, Valuation)> {
        self.tables.values().flat_map(|above| &above.ideals)
    }

    /// The table for a prime.
    pub(super) fn table(&self, q: u32) -> Option<&Above> {
        self.tables.get(&q)
    }

    /// Independent linear forms mod p whose common kernel is the ideal.
    pub(super) fn forms(&self, ideal: &PrimeIdeal) -> Option<Vec<Vec<i32>>> {
        let find = |above: &Above| {
            above.ideals.iter().find(|(other, _)| other == ideal).map(|(_, own)| own.forms.clone())
        };
        self.table(ideal.prime).and_then(find).or_else(|| match ideal.label {
            Label::Root(root) => {
                let p = WordPrime::vouched(ideal.prime);
                Some(vec![self.order.residues(
                    p,
                    &p.reduce_polynomial(&self.order.monic),
                    root.into(),
                )?])
            }
            Label::Position(_) => find(&self.all_ideals(ideal.prime).ok()?),
        })
    }

    /// The valuations of a relation, unless one above 1 lies above a prime that was not decomposed.
    pub(super) fn valuations(
        &self,
        coordinates: &[i32],
        odd: &[PrimeIdeal],
    ) -> Vec<(PrimeIdeal, usize)> {
        let is_complete = |q| self.table(q).is_some_and(|above| above.is_complete);
        let simple = odd.iter().filter(|ideal| !is_complete(ideal.prime)).map(|&ideal| (ideal, 1));
        let tables = self.tables.values().filter(|above| above.is_complete);
        tables.flat_map(|above| above.divisors(coordinates)).chain(simple).collect()
    }

    /// One ideal for each of the first primes above [`PRIME_LIMIT`] that have a simple root. Ideals
    /// above the same prime would agree on the elements of a subfield.
    fn character_ideals(&self) -> &[(u32, Vec<i32>)] {
        self.characters.get_or_init(|| {
            let first_ideal = |p: WordPrime| {
                let monic = p.reduce_polynomial(&self.order.monic);
                let residues = |root| self.order.residues(p, &monic, root);
                Some((p.get() as u32, roots(p, &monic).into_iter().find_map(residues)?))
            };
            WordPrime::starting_at(PRIME_LIMIT)
                .filter_map(first_ideal)
                .take(self.character_count())
                .collect()
        })
    }
}

impl Above {
    /// The ideals that contain the element, with lower bounds for its valuations.
    pub fn divisors(&self, coordinates: &[i32]) -> impl Iterator<Item = (PrimeIdeal, usize)> {
        let bounds =
            self.ideals.iter().map(|(ideal, valuation)| (*ideal, valuation.at_least(coordinates)));
        bounds.filter(|&(_, valuation)| valuation > 0)
    }
}

fn are_proportional(a: &[i32], b: &[i32], q: u32) -> bool {
    let k = a.iter().position(|&x| x != 0).unwrap_or(0);
    a.iter().zip(b).all(|(&x, &y)| dot(&[x, -y], &[b[k], a[k]], q) == 0)
}

impl Field for GeneralField {
    type Ideal = PrimeIdeal;

    fn degree(&self) -> usize {
        self.order.degree()
    }

    fn real_places(&self) -> usize {
        self.order.real_places
    }

    fn log_discriminant(&self) -> f64 {
        self.order.log_discriminant
    }

    /// An ideal of degree one gives a root of T, and any other lies above a prime up to √`bound`.
    fn ideals_up_to(&mut self, bound: u32, deadline: Deadline) -> Result<Vec<PrimeIdeal>> {
        self.tabulate(bound, bound.isqrt(), deadline)?;
        let ideals = self.tabulated().map(|(ideal, _)| *ideal);
        Ok(ideals.filter(|ideal| ideal.norm().is_some_and(|norm| norm <= bound)).collect())
    }

    fn ideals_above(&mut self, q: u32) -> Result<Vec<PrimeIdeal>> {
        if !self.tables.get(&q).is_some_and(|above| above.is_complete) {
            self.tables.insert(q, self.all_ideals(q)?);
        }
        Ok(self.tables[&q].ideals.iter().map(|(ideal, _)| *ideal).collect())
    }

    /// The answer does not depend on the tables: where they fall short, primes are decomposed.
    fn odd_ideals(&self, element: &Element, primes: &[u32]) -> Option<Vec<PrimeIdeal>> {
        let mut coordinates = element.coefficients();
        coordinates
            .iter()
            .map(|c| c.unsigned_abs())
            .max()
            .filter(|&c| c <= self.order.largest_coordinate)?;
        coordinates.resize(self.degree(), 0);
        let quickly = |&q: &u32| match self.tables.get(&q) {
            Some(above) => above.divisors(&coordinates).collect(),
            None => self.simple_ideals(q, Some(&coordinates)).0.divisors(&coordinates).collect(),
        };
        let mut divisors: Vec<Vec<_>> = primes.iter().map(quickly).collect();
        let norm_bits = self.order.norm_bits_at_most(&coordinates);
        let is_whole = |divisors: &[Vec<(PrimeIdeal, usize)>]| {
            let bits: f64 =
                divisors.iter().flatten().map(|(ideal, v)| ideal.bits() * *v as f64).sum();
            norm_bits < bits + 0.5
        };
        let mut doubtful: Vec<_> = (0..primes.len()).collect();
        doubtful.retain(|&k| !self.tables.get(&primes[k]).is_some_and(|above| above.is_complete));
        doubtful.sort_by_key(|&k| !divisors[k].is_empty());
        for k in doubtful {
            if is_whole(&divisors) {
                break;
            }
            divisors[k] = self.all_ideals(primes[k]).ok()?.divisors(&coordinates).collect();
            if divisors[k].is_empty() {
                return None;
            }
        }
        let is_exact = is_whole(&divisors) && divisors.iter().all(|above| !above.is_empty());
        let odd = divisors.into_iter().flatten().filter(|(_, valuation)| valuation % 2 == 1);
        is_exact.then(|| odd.map(|(ideal, _)| ideal).collect())
    }

    fn character_count(&self) -> usize {
        self.infinite_places() + self.degree() / 2 + SPARE_CHARACTERS
    }

    fn characters(&self, element: &Element) -> Bits {
        let (coordinates, mut characters) =
            (element.coefficients(), Bits::with_capacity(self.character_count()));
        for (index, (q, residues)) in self.character_ideals().iter().enumerate() {
            characters.set(index, is_nonresidue(dot(residues, &coordinates, *q) as u32, *q));
        }
        characters
    }

    fn header(&self) -> Header {
        self.order.header()
    }
}
