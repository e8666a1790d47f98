//! Relations files: certificates for the group K(S, 2) of a number field K.
//!
//! A *relation* is an algebraic integer with its factorization into prime ideals. Under GRH, enough of
//! them give K(S, 2) by linear algebra mod 2, without a class group or a regulator.
//!
//! ```
//! use selmer_chabauty::relations::{Job, verify};
//! use selmer_chabauty::{IntegerPolynomial, Options};
//!
//! let folder = tempfile::tempdir()?;
//! let file = folder.path().join("7.relations");
//! let field = IntegerPolynomial::from_integers(&[-2, 0, 0, 0, 0, 0, 0, 1]);
//! Job::new(field, vec![2, 5], &file).finish(&[], &Options::default(), &|_| {})?;
//! assert_eq!(verify(&file, &Options::default())?.dimension, 7);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The proof rests on `field`, `bound`, `matrix`, `bits` and `proof`, for both kinds of field. `pure`
// and `general` each implement `Field`, and find relations in their own way.
mod bits;
mod bound;
mod certify;
mod collection;
mod element;
mod field;
mod file;
mod general;
mod header;
mod job;
mod matrix;
#[doc(hidden)]
pub mod measure;
mod primes;
mod products;
mod proof;
mod pure;
mod screen;
mod source;
#[cfg(test)]
mod tests;

pub(crate) use general::{NormForm, short_vectors};
pub use job::{Certificate, Job, verify};
pub(super) use source::RelationSource;
