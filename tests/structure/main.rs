//! Promises about the crate as a whole: its layers, its released interface, its limits, its build, its gp scripts.

mod layers;
mod limits;
mod quick;
#[rustfmt::skip]
mod released;
mod scripts;
