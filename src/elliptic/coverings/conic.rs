//! A point on a conic over a large field. gp does the algebra, and a lattice sieve finds its vectors.

use super::COVERINGS;
use crate::deadline::Deadline;
use crate::effort::CONIC_ROUNDS;
use crate::number_fields::relations::{NormForm, short_vectors};
use crate::pari::{Argument, Pari, Value, wrong_answer};
use crate::{Effort, Result};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// The short vectors among which gp chooses one with a value of small norm, for each degree of k.
const SHORT_VECTORS: usize = 60;
/// A round of the sieve costs as much as this many more relations do in gp.
const RELATIONS_PER_ROUND: usize = 10;

/// The conic of a Selmer element.
pub(super) struct Conic<'a> {
    /// The arguments of gp's `conic_of`.
    pub data: [&'a dyn Argument; 6],
    pub pari: &'a mut Pari,
    pub deadline: Deadline,
}

impl Conic<'_> {
    /// What a function of gp makes of the conic and of further arguments, unless it gives up.
    pub fn ask<const N: usize>(
        &mut self,
        function: &'static str,
        more: &[&dyn Argument],
    ) -> Result<Option<[Value; N]>> {
        let reply =
            self.pari.call(COVERINGS, function, &[&self.data, more].concat(), self.deadline)?;
        Ok(reply.list_of(Value::array)?.pop())
    }

    /// A point as gp writes it, over a field of this degree, unless that takes too many rounds.
    pub fn sieved_point(
        &mut self,
        degree: usize,
        effort: Effort,
    ) -> Result<Option<Vec<BigRational>>> {
        let Some([basis]) = self.ask("try_conic_shape", &[])? else { return Ok(None) };
        let Some(basis) = square_matrix(basis, 3 * degree)? else { return Ok(None) };
        let basis = Vec::from_iter(basis.iter().map(|row| row.iter().map(|&x| x as f64).collect()));
        let short = short_vectors(&basis, SHORT_VECTORS * degree, self.deadline)?;
        let Some([v, point, real_places, conjugates]) = self.ask("try_plane_shape", &[&short])?
        else {
            return Ok(None);
        };
        let (v, point) = (v.list_of(Value::integer)?, point.list_of(Value::rational)?);
        if !point.is_empty() {
            return Ok(Some(point));
        }
        let real_places = Some(real_places.size()?).filter(|&r| r <= 2 * degree && r % 2 == 0);
        let real_places =
            real_places.ok_or_else(|| wrong_answer("a plane has the wrong places"))?;
        let Some(conjugates) = square_matrix(conjugates, 2 * degree)? else { return Ok(None) };
        let mut form = NormForm::new(real_places, conjugates);
        let (mut surplus, rounds) = (2 * degree, effort.pick(CONIC_ROUNDS));
        for round in 1..=rounds {
            form.search(self.deadline)?;
            let is_worth =
                |count| round == rounds || count <= 2 * surplus + RELATIONS_PER_ROUND * round;
            let Some(smooth) = form.smoothest(surplus).filter(|smooth| is_worth(smooth.len()))
            else {
                continue;
            };
            match self.ask("try_point_from_plane", &[&v, &smooth])? {
                Some([point]) => return point.list_of(Value::rational).map(Some),
                None => surplus *= 2,
            }
        }
        Ok(None)
    }
}

/// The entries, unless one is too large for the sieve, as it can be in a very skew lattice.
fn square_matrix(rows: Value, n: usize) -> Result<Option<Vec<Vec<i128>>>> {
    let rows = rows.list_of(|row| row.list_of(Value::integer))?;
    if rows.len() != n || rows.iter().any(|row| row.len() != n) {
        return Err(wrong_answer("a reduced basis has the wrong shape"));
    }
    let entry = |x: &BigInt| x.to_i128().filter(|_| x.bits() <= 112);
    Ok(rows.iter().map(|row| row.iter().map(entry).collect()).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_large_entry_gives_up_the_conic_and_a_wrong_shape_is_an_error() {
        let matrix = |bits: usize| {
            let entry = Value::Number((BigInt::from(1) << bits).into());
            Value::List(vec![Value::List(vec![entry])])
        };
        assert_eq!(square_matrix(matrix(111), 1), Ok(Some(vec![vec![1 << 111]])));
        assert_eq!(square_matrix(matrix(112), 1), Ok(None));
        assert!(square_matrix(matrix(0), 2).is_err());
    }
}
