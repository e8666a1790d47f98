//! Any number field, whose relations are short vectors of ideal lattices, or lie on lines.
//!
//! The proof rests on [`order`], [`conjugates`], [`decomposition`] and [`field`]. The modules
//! [`lattice`], [`vectors`], [`screen`], [`harvest`], [`lines`], [`tuning`] and [`search`] only find relations.
//! With the same lattices, [`small`], [`floating`] and [`forms`] propose elements for 2-coverings.

mod conjugates;
mod decomposition;
mod field;
mod floating;
mod forms;
mod harvest;
mod lattice;
mod lines;
mod order;
mod screen;
mod search;
mod small;
#[cfg(test)]
mod tests;
mod tuning;
mod vectors;

pub(super) use field::GeneralField;
pub(crate) use forms::{NormForm, short_vectors};
pub(super) use order::Order;
pub(super) use search::LatticeSearch;
pub(super) use small::RelationProducts;
pub(super) use tuning::Tuning;
