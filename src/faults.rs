//! Injected errors. They show that no caller which survives a setback also survives a contradiction.

use crate::{Error, Field, Method, MumfordPoint, Options, Result, Session, parse};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::panic::Location;
use std::path::Path;
use std::time::Duration;

/// A line of the source that asks [`Error::is_setback`].
type Catcher = (&'static str, u32);

#[derive(Default)]
struct Injection {
    /// The point that fails, the next time only, so that a swallowed error is not raised again.
    pending: Option<(&'static str, Error)>,
    /// Who has asked about a contradiction, in order.
    catchers: Vec<Catcher>,
}

thread_local! {
    static INJECTION: RefCell<Injection> = RefCell::default();
}

/// A place at which a test on this thread can make the computation fail.
pub(crate) fn point(name: &str) -> Result<()> {
    let pending = INJECTION.with_borrow_mut(|state| state.pending.take_if(|(at, _)| *at == name));
    pending.map_or(Ok(()), |(_, error)| Err(error))
}

/// Notes that a caller is deciding whether to go on after this error.
pub(crate) fn asked(error: &Error, caller: &'static Location) {
    if matches!(error, Error::Contradiction(_)) {
        INJECTION.with_borrow_mut(|state| state.catchers.push((caller.file(), caller.line())));
    }
}

/// A fault point, the file of the caller that catches its setbacks, and a command that reaches it.
struct Case {
    point: &'static str,
    catcher: &'static str,
    command: fn(&mut Session) -> Result<()>,
}

impl Case {
    fn run(&self, session: &mut Session, error: Error) -> (Result<()>, Vec<Catcher>) {
        INJECTION.set(Injection { pending: Some((self.point, error)), catchers: Vec::new() });
        let outcome = (self.command)(session);
        let Injection { pending, catchers } = INJECTION.take();
        assert!(pending.is_none(), "the point {:?} is not reached: {outcome:?}", self.point);
        (outcome, catchers)
    }
}

fn points(session: &mut Session, curve: &str, methods: &[Method]) -> Result<()> {
    let options = Options { methods: methods.to_vec(), ..Options::default() };
    session.points(&curve.parse()?, &options).map(drop)
}

fn selmer(session: &mut Session, curve: &str) -> Result<()> {
    session.selmer(&curve.parse()?, &Options::default()).map(drop)
}

/// With a time limit, it has a first answer ready before the descent.
fn jacobian(session: &mut Session) -> Result<()> {
    let options = Options { time_limit: Some(Duration::from_secs(3600)), ..Options::default() };
    session.jacobian(&"y^2 = x^5 + 1".parse()?, &options).map(drop)
}

fn halve(session: &mut Session, field: &str) -> Result<()> {
    let ([a, b], field) = (parse::polynomial_pair("x, 1")?, field.parse::<Field>()?);
    let (curve, options) = ("y^2 = x^5 + 1".parse()?, Options::default());
    session.halve(&curve, &MumfordPoint { a, b }, &field, &options).map(drop)
}

/// Of rank 1, with a zero of the 2-adic logarithm that is not rational.
const RANK_ONE: &str = "y^2 = x^5 - 2x^4 + 2x^3 - 2x^2 - 3x - 3";

const CASES: &[Case] = &[
    Case { point: "model", catcher: "src/solve/mod.rs", command: |s| points(s, "x^5 + 1", &[]) },
    Case {
        point: "twist",
        catcher: "src/solve/mod.rs",
        command: |_| points(&mut Session::new().for_twists(), "x^5 + 1", &[]),
    },
    Case {
        point: "descent",
        catcher: "src/solve/strategy.rs",
        command: |s| points(s, "x^5 + 1", &[]),
    },
    Case {
        point: "heights for integral points",
        catcher: "src/solve/integral.rs",
        command: |session| {
            let options = Options { methods: vec![Method::Descent], ..Options::default() };
            session.integral_points(&"y^2 = x^5 + 1".parse()?, &options).map(drop)
        },
    },
    Case {
        point: "digits",
        catcher: "src/solve/strategy.rs",
        command: |s| points(s, "x^5 - x + 1", &[Method::Sieve]),
    },
    Case {
        point: "two-covers",
        catcher: "src/methods/selmer/sites.rs",
        command: |s| points(s, "x^5 + 1", &[Method::Selmer]),
    },
    Case {
        point: "site",
        catcher: "src/methods/selmer/sites.rs",
        command: |s| points(s, "x^5 + 1", &[Method::Selmer]),
    },
    Case {
        point: "annihilator",
        catcher: "src/methods/selmer/zeros.rs",
        command: |s| points(s, RANK_ONE, &[Method::Selmer]),
    },
    Case {
        point: "Coleman prime",
        catcher: "src/methods/coleman.rs",
        command: |s| points(s, RANK_ONE, &[Method::Coleman]),
    },
    Case {
        point: "elliptic quotient",
        catcher: "src/methods/elliptic/mod.rs",
        command: |session| {
            let options = Options {
                via_field: Some(parse::polynomial("x")?),
                methods: vec![Method::Elliptic],
                ..Options::default()
            };
            let curve = "-2x^5 - 6x^4 - 9x^3 - 7x^2 - 9x + 3".parse()?;
            session.points(&curve, &options).map(drop)
        },
    },
    Case {
        point: "image",
        catcher: "src/methods/quotient/images.rs",
        command: |s| points(s, "x^6 + 1", &[Method::Quotient]),
    },
    Case { point: "isogeny", catcher: "src/mordell_weil/split.rs", command: jacobian },
    Case {
        point: "rational half",
        catcher: "src/mordell_weil/known.rs",
        command: |session| {
            let [a, b] = parse::polynomial_pair("x^2, 1 - 2x")?;
            let options = Options {
                generators: vec![MumfordPoint { a, b }],
                search_bound: Some(0),
                ..Options::default()
            };
            session.selmer(&"y^2 = 4x^5 - 4x + 1".parse()?, &options).map(drop)
        },
    },
    Case {
        point: "lift",
        catcher: "src/mordell_weil/divider/mod.rs",
        command: |session| {
            // Without a search, the points of order 5 have to be lifted.
            let options = Options { search_bound: Some(0), ..Options::default() };
            session.jacobian(&"y^2 = x^5 + 1".parse()?, &options).map(drop)
        },
    },
    Case {
        point: "Kummer surfaces",
        catcher: "src/mordell_weil/known.rs",
        command: |s| selmer(s, "-3x^6 + 3x - 15"),
    },
    Case { point: "rank", catcher: "src/questions/selmer.rs", command: |s| selmer(s, "x^5 + 1") },
    Case {
        point: "two-covers",
        catcher: "src/questions/selmer.rs",
        command: |s| selmer(s, "x^5 + 1"),
    },
    Case {
        point: "genus 1",
        catcher: "src/questions/genus_one/mod.rs",
        command: |s| points(s, "x^3 + 1", &[]),
    },
    Case {
        point: "rank over a field",
        catcher: "src/questions/over_field.rs",
        command: |s| {
            s.selmer_over(&parse::curve_over_field("x^3 + 1", "a")?, &Options::default()).map(drop)
        },
    },
    Case {
        point: "rank",
        catcher: "src/questions/quadratic/mod.rs",
        command: |s| s.quadratic_points(&"x^5 + 1".parse()?, &Options::default()).map(drop),
    },
    Case { point: "span by reduction", catcher: "src/questions/jacobian.rs", command: jacobian },
    Case { point: "descent", catcher: "src/questions/jacobian.rs", command: jacobian },
    Case { point: "half", catcher: "src/jacobian/halves.rs", command: |s| halve(s, "F_11") },
    Case { point: "half", catcher: "src/questions/halve/mod.rs", command: |s| halve(s, "Q_11") },
    Case {
        point: "pure field",
        catcher: "src/number_fields/global.rs",
        command: |_| {
            let folder = tempfile::tempdir().unwrap();
            selmer(&mut Session::new().with_relations(folder.path().join("relations")), "x^5 + 2")
        },
    },
    Case {
        point: "general field",
        catcher: "src/number_fields/global.rs",
        command: |session| {
            // Its discriminant is large enough for relations to be chosen.
            let options = Options { search_bound: Some(0), ..Options::default() };
            session.selmer(&"y^2 = x^5 + 10007x + 12347".parse()?, &options).map(drop)
        },
    },
    Case {
        point: "criterion",
        catcher: "src/fermat/criterion.rs",
        command: |s| s.flt(5, &Options::default()).map(drop),
    },
];

/// The lines below `folder`, outside the tests, that ask whether an error is a setback.
fn catchers_in(folder: &str) -> Vec<(String, u32)> {
    let (root, mut found) = (Path::new(env!("CARGO_MANIFEST_DIR")), Vec::new());
    for entry in root.join(folder).read_dir().unwrap() {
        let path = format!("{folder}/{}", entry.unwrap().file_name().to_str().unwrap());
        if root.join(&path).is_dir() {
            found.extend(catchers_in(&path));
        } else if !path.contains("tests") && path != file!() {
            let text = std::fs::read_to_string(root.join(&path)).unwrap();
            let lines = text.lines().zip(1..).filter(|(line, _)| line.contains(".is_setback()"));
            found.extend(lines.map(|(_, number)| (path.clone(), number)));
        }
    }
    found
}

#[test]
fn a_contradiction_passes_every_caller_that_catches_errors() {
    let (mut session, mut passed) = (Session::new(), BTreeSet::new());
    let injected = Error::contradiction("injected");
    for case in CASES {
        let (outcome, catchers) = case.run(&mut session, injected.clone());
        assert_eq!(outcome, Err(injected.clone()), "at {:?}", case.point);
        assert!(catchers.iter().any(|(file, _)| *file == case.catcher), "{}", case.catcher);
        passed.extend(catchers);
    }

    // A deadline that has passed takes the place of a setback, and of nothing worse.
    let late = Options { time_limit: Some(Duration::ZERO), ..Options::default() };
    let handle = crate::Cancellation::new();
    handle.cancel();
    for options in [late, Options { cancellation: Some(handle), ..Options::default() }] {
        let outcome = options.deadline().enforce(|_| Err::<(), _>(injected.clone()));
        assert_eq!(outcome, Err(injected.clone()));
    }
    passed.extend(INJECTION.take().catchers);

    let mut missed = catchers_in("src");
    assert!(missed.len() >= CASES.len());
    missed.retain(|(file, line)| !passed.contains(&(file.as_str(), *line)));
    assert!(missed.is_empty(), "put a fault point below each of {missed:?}, and add it to CASES");
}

#[test]
fn a_setback_at_the_same_points_is_survived() {
    let mut session = Session::new();
    // With one set of roots and nothing above it, this catcher has no second chance to offer.
    for case in CASES.iter().filter(|case| case.catcher != "src/jacobian/halves.rs") {
        let (outcome, _) = case.run(&mut session, Error::Undecided("injected".into()));
        assert_eq!(outcome, Ok(()), "at {:?}", case.point);
    }
}
