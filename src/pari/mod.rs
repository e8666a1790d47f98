//! The PARI/GP worker: a long-lived `gp` child that does the global arithmetic.
//!
//! `docs/pari-trust.md` lists what is trusted and what is checked.

mod arithmetic;
mod process;
mod value;

pub(crate) use value::{Argument, Value, wrong_answer};

use crate::deadline::Deadline;
use crate::{Error, Result};
use arithmetic::Discriminant;
use process::{Launch, Process};

/// GP function definitions, usually from `include_str!`. They are sent once to each gp. All scripts
/// share one name space, in which a test forbids a name twice. None may assign to a global variable, except through `remember`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Script(pub &'static str);

/// What every script may use.
const PROTOCOL: Script = Script(concat!(include_str!("protocol.gp"), include_str!("orders.gp")));

/// A handle on gp. It starts gp at the first request, and again after a death or a time-out.
#[derive(Debug)]
pub(crate) struct Pari {
    launch: Launch,
    process: Option<Process>,
    /// The scripts that the running gp has read.
    loaded: Vec<Script>,
    /// The last discriminant that was factored.
    discriminant: Discriminant,
    /// Whether gp keeps each class group for a later request about the same field.
    pub keeps_class_groups: bool,
}

impl Default for Pari {
    fn default() -> Self {
        Self::new()
    }
}

impl Pari {
    /// A handle on the gp that `SELCHAB_GP` names, or else on the one in the `PATH`.
    pub fn new() -> Self {
        let launch = Launch::from_environment();
        Pari {
            launch,
            process: None,
            loaded: Vec::new(),
            discriminant: Discriminant::default(),
            keeps_class_groups: false,
        }
    }

    /// Calls a function of `script`, which must return a rational number or nested vectors of them.
    /// Every call starts from the same random seed.
    pub fn call(
        &mut self,
        script: Script,
        function: &'static str,
        arguments: &[&dyn Argument],
        deadline: Deadline,
    ) -> Result<Value> {
        deadline.check()?;
        let running = self.process.take().and_then(|mut gp| gp.is_alive().then_some(gp));
        let mut process = match running {
            Some(process) => process,
            None => {
                self.loaded.clear();
                Process::start(&self.launch, deadline)?
            }
        };
        let mut request = String::new();
        for script in [PROTOCOL, script] {
            if !self.loaded.contains(&script) {
                request.extend([script.0, "\n"]);
                self.loaded.push(script);
            }
        }
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.to_gp()).collect();
        request += &format!("answer(() -> {function}({}));\n", arguments.join(","));
        let reply = process.ask(&request, deadline)?;
        // Any failure drops the process, so no request meets the remains of another.
        let value = match reply.split_once(' ') {
            Some(("value", text)) => Value::parse(text)?,
            Some(("memory", _)) => return Err(self.out_of_memory()),
            Some(("error", text)) => {
                return Err(Error::Environment(format!("PARI/GP failed in {function}: {text}")));
            }
            _ => return Err(wrong_answer("it is neither a value nor an error")),
        };
        self.process = Some(process);
        Ok(value)
    }

    fn out_of_memory(&self) -> Error {
        self.launch.stack_megabytes().map_or_else(std::convert::identity, |megabytes| {
            Error::Undecided(format!(
                "PARI/GP ran out of memory; its cap is {megabytes} MB, and SELCHAB_GP_MEMORY sets it"
            ))
        })
    }
}

#[cfg(test)]
mod fault_tests;
#[cfg(test)]
pub(crate) mod tests;
