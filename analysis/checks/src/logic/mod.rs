//! Decides whether a condition can be TRUE, and whether it can be FALSE.
//!
//! A condition becomes two signals of a two-valued [`circuit`], one for each of those outcomes, so
//! UNKNOWN is where neither is on. Declarations add [`premises`], and [`search`] looks for values
//! that suit them all. What is not understood is a free value, and a search that runs out of steps
//! counts as a success. So a conclusion is a proof, and silence proves nothing.

mod amounts;
mod circuit;
mod conclusion;
mod conditions;
mod grounds;
mod other_rules;
mod premises;
mod quantities;
mod search;
mod triage;
mod type_tests;

use express_hir::body::{Body, ExprId, RuleId};
use express_hir::infer::Inference;
use express_hir::{Db, Item, Schema, Ty};
use rustc_hash::FxHashMap;

use self::circuit::{Circuit, Signal};
pub(crate) use self::conclusion::{Conclusion, Never};
use self::conditions::Outcomes;
pub(crate) use self::grounds::{Ground, with_grounds};
use self::premises::Premise;
use self::quantities::{Quantities, Quantity};
use self::search::Scratch;
use crate::context::Context;

/// A body whose expressions are being read, and what SELF is there.
#[derive(Clone, Copy)]
struct Frame<'a, 'db> {
    body: &'a Body<'db>,
    inference: &'a Inference<'db>,
    own: Quantity,
    /// Zero for the condition in question. Each constant or other rule on the way adds one.
    depth: u8,
}

/// Where a condition stands.
#[derive(Clone, Copy)]
pub(crate) struct Standpoint<'db> {
    pub(crate) declaration: Item<'db>,
    /// The rule that it is part of. Those before it are taken to hold.
    pub(crate) rule: Option<RuleId>,
    /// Whether bounds and other rules are taken as facts.
    pub(crate) trusts_declarations: bool,
}

impl<'db> Standpoint<'db> {
    /// In no rule, and with all that is declared elsewhere.
    pub(crate) fn of(declaration: Item<'db>) -> Standpoint<'db> {
        Standpoint { declaration, rule: None, trusts_declarations: true }
    }
}

/// Answers one question at a time about one top-level declaration.
pub(crate) struct Reasoner<'a, 'db> {
    db: &'db dyn Db,
    viewer: Schema<'db>,
    top: Item<'db>,
    home: Frame<'a, 'db>,
    standpoint: Standpoint<'db>,
    own_type: Ty<'db>,
    circuit: Circuit<'db>,
    quantities: Quantities<'a, 'db>,
    premises: Vec<Premise<'db>>,
    /// The rules that are among the premises, each with its SELF.
    imported: Vec<(Quantity, Item<'db>, RuleId)>,
    /// The operands of AND, OR and XOR, inner ones first.
    parts: Vec<(ExprId, Outcomes)>,
    /// A string, a signal that it equals a literal, and the length of that literal.
    spellings: Vec<(Quantity, Signal, usize)>,
    /// Whether anything ties two tests together, or a test to a declaration.
    is_entangled: bool,
    /// Whether the question is about a whole rule, which may only repeat the declared types.
    is_about_rule: bool,
    /// Kept from one question to the next.
    empty_queries: FxHashMap<ExprId, Ground<'db>>,
    scratch: Scratch,
}

impl<'a, 'db> Reasoner<'a, 'db> {
    pub(crate) fn new(cx: &Context<'a, 'db>) -> Reasoner<'a, 'db> {
        Reasoner {
            db: cx.db,
            viewer: cx.schema,
            top: cx.top,
            home: Frame { body: cx.body, inference: cx.inference, own: Quantity::OWN, depth: 0 },
            standpoint: Standpoint::of(cx.top),
            own_type: Ty::Unknown,
            circuit: Circuit::default(),
            quantities: Quantities::default(),
            premises: Vec::new(),
            imported: Vec::new(),
            parts: Vec::new(),
            spellings: Vec::new(),
            is_entangled: false,
            is_about_rule: true,
            empty_queries: FxHashMap::default(),
            scratch: Scratch::default(),
        }
    }

    fn begin(&mut self, standpoint: Standpoint<'db>) {
        self.standpoint = standpoint;
        self.own_type = Ty::named(self.db, standpoint.declaration);
        self.circuit.clear();
        self.quantities.clear();
        self.premises.clear();
        self.imported.clear();
        self.parts.clear();
        self.spellings.clear();
        self.is_entangled = false;
    }
}
