//! K(S, 2) from relations, for the rest of the program.

use super::bound::ClassGenerators;
use super::certify::Witness;
use super::collection::{Collection, Report, Search};
use super::field::Field;
use super::file::Contents;
use super::general::{GeneralField, LatticeSearch, Order, RelationProducts, Tuning};
use super::header::Header;
use super::products::{Factored, Multiplication, multiply_out};
use super::proof::{Basis, Problem, Relations};
use super::pure::{Isomorphism, ShellSearch, require_reach};
use crate::deadline::Deadline;
use crate::exact::primitive_part;
use crate::number_fields::SquareClassBasis;
use crate::pari::Pari;
use crate::{Error, IntegerPolynomial, Result};
use num_bigint::BigInt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The search for relations. It answers [`Error::Undecided`] for whatever it cannot prove.
#[derive(Clone, Copy)]
pub(crate) struct RelationSource<'a> {
    /// The file in which the relations are kept.
    pub file: Option<&'a Path>,
    /// Is told what a long run is doing.
    pub report: Report<'a>,
    /// When to stop.
    pub deadline: Deadline,
}

impl RelationSource<'_> {
    /// Whether this is a pure field for which the shells are the fastest way.
    pub fn shells_win(field: &IntegerPolynomial) -> bool {
        const MIN_DEGREE: usize = 23;
        const MAX_RADICAND: u32 = 15;
        field.degree() >= MIN_DEGREE
            && Isomorphism::from_pure_field(field).is_ok_and(|(k, _)| k.radicand() <= MAX_RADICAND)
    }

    /// K(S, 2) for a pure field, from its shells.
    pub fn pure(self, field: &IntegerPolynomial, primes: &[BigInt]) -> Result<SquareClassBasis> {
        #[cfg(test)]
        crate::faults::point("pure field")?;
        let (field, isomorphism) = Isomorphism::from_pure_field(field)?;
        let problem = Problem::new(field, words(primes)?, self.deadline)?;
        require_reach(&problem)?;
        let file =
            self.file.map(|file| file_for(file, |header| matches!(header, Header::Pure { .. })));
        let presentation = isomorphism.presentation(&problem.field);
        let mut search = self.search::<ShellSearch>(&problem, file.as_deref())?;
        let (basis, found) = (search.run()?, search.found().relations());
        let Factored { factors, generators } = self.multiply_out(&problem.field, found, &basis)?;
        let relations = Witness::of(found, presentation);
        let factors = factors.into_iter().map(|factor| isomorphism.image(factor)).collect();
        Ok(SquareClassBasis { factors, generators, assumes_grh: true, relations, short: None })
    }

    /// K(S, 2) for any field of degree at least 2, from its ideal lattices.
    pub fn general(
        self,
        pari: &mut Pari,
        field: &IntegerPolynomial,
        primes: &[BigInt],
    ) -> Result<SquareClassBasis> {
        let field = primitive_part(field);
        let is_own = |header: &Header| matches!(header, Header::General { polynomial, .. } if *polynomial == field);
        let file = self.file.map(|file| file_for(file, is_own));
        let primes = words(primes)?;
        let field = self.general_field(pari, &field, file.as_slice())?;
        // A file claims its result under GRH.
        let choose =
            if file.is_some() { ClassGenerators::under_grh } else { ClassGenerators::cheapest };
        let problem =
            Problem::with_generators(field, primes, |field| choose(field, self.deadline))?;
        let order = &problem.field.order;
        let mut search = self.search::<LatticeSearch>(&problem, file.as_deref())?;
        let (basis, found) = (search.run()?, search.found().relations());
        let products = self.multiply_out(order, found, &basis)?;
        let relations = Witness::of(found, order.presentation());
        let short = RelationProducts::of(found, &basis.products);
        let basis = order.square_classes(products, problem.class_generators.assumes_grh);
        drop(search);
        Ok(SquareClassBasis { relations, short: Some(Arc::new(short(problem.field))), ..basis })
    }

    /// The field with the tables that a search needs, on the basis of the first file that has one.
    pub(super) fn general_field(
        self,
        pari: &mut Pari,
        field: &IntegerPolynomial,
        files: &[PathBuf],
    ) -> Result<GeneralField> {
        #[cfg(test)]
        crate::faults::point("general field")?;
        (self.report)(&format!("the maximal order of a field of degree {}", field.degree()));
        let saved = |file: &PathBuf| match header_of(file)? {
            Header::General { polynomial, basis } if polynomial == *field => Some(basis),
            _ => None,
        };
        let basis = files.iter().find_map(saved).unwrap_or_default();
        let mut field = GeneralField::new(Order::new(pari, field, &basis, self.deadline)?);
        let tuning = Tuning::new(&field);
        field.tabulate(tuning.screen_bound, 0, self.deadline)?;
        Ok(field)
    }

    fn search<'p, S: Search<'p>>(
        &'p self,
        problem: &'p Problem<S::Field>,
        file: Option<&Path>,
    ) -> Result<S> {
        S::new(Collection::open(problem, file, self.deadline, self.report)?)
    }

    fn multiply_out(
        &self,
        order: &impl Multiplication,
        relations: &Relations<impl Field>,
        basis: &Basis,
    ) -> Result<Factored> {
        (self.report)("multiplying out the generators");
        multiply_out(order, relations.elements(), &basis.products, self.deadline)
    }
}

fn words(primes: &[BigInt]) -> Result<Vec<u32>> {
    let word = |p| {
        u32::try_from(p)
            .map_err(|_| Error::Undecided(format!("{p} is too large a prime for relations")))
    };
    primes.iter().map(word).collect()
}

/// The header of a file. Whatever is wrong with the file is reported when it is opened for use.
fn header_of(file: &Path) -> Option<Header> {
    Contents::read(file).and_then(|contents| contents.header()).ok().flatten()
}

/// The first of FILE, FILE.2, FILE.3, … that no other field has taken, since a proof may need several.
pub(super) fn file_for(file: &Path, is_own: impl Fn(&Header) -> bool) -> PathBuf {
    let (mut path, mut number) = (file.to_owned(), 1);
    while header_of(&path).is_some_and(|header| !is_own(&header)) {
        number += 1;
        let mut name = file.as_os_str().to_owned();
        name.push(format!(".{number}"));
        path = name.into();
    }
    path
}
