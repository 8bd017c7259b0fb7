//! One way in which a figure may have been worked out.

use smallvec::{SmallVec, smallvec};

use super::{PowerChain, Reading, arguments};
use crate::evaluate::far_field::Reflection;
use crate::read::FigureId;
use crate::relations::{self, Authority, Given, Input, Relation, Setting, Slip};
use crate::rules::Score;
use crate::units::Interval;

/// What it costs to suppose an input that the report does not hint at.
pub const GUESS: Score = 4;
/// The most choices of arguments that are tried for one relation.
const MOST_CHOICES: usize = 64;

#[derive(Debug, Clone)]
pub struct Derivation<'r> {
    pub relation: &'static Relation,
    /// One for each input of the relation.
    pub arguments: Vec<Argument>,
    pub value: Interval,
    pub cost: Score,
    pub slip: Option<Slip>,
    pub authority: Option<Authority<'r>>,
    pub reflection: Option<Reflection>,
}

/// What stands for an input.
#[derive(Debug, Clone)]
pub struct Argument {
    pub value: Interval,
    /// The figures that give it, each with what it adds. There is none where it was assumed.
    pub parts: SmallVec<[(FigureId, Interval); 2]>,
    pub cost: Score,
    /// Set where it would be a mistake to use it.
    pub slip: Option<Slip>,
    pub power: Option<PowerChain>,
}

/// How far a search goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// The nearest figures and no slips, which settles nearly every figure of a sound report.
    Quick,
    Full,
}

impl Search {
    /// The most that a derivation may cost. One that costs more could neither win nor be expected.
    pub fn budget(self) -> Score {
        match self {
            Self::Quick => 4,
            Self::Full => 9,
        }
    }

    /// Keeps the cheapest arguments that are within the budget.
    pub fn prune(self, arguments: &mut Vec<Argument>, most: usize) {
        arguments.retain(|it| it.cost <= self.budget() && (it.slip.is_none() || self == Self::Full && it.cost <= 5));
        arguments.sort_by_key(|it| it.cost + 2 * Score::from(it.slip.is_some()));
        arguments.truncate(most);
    }
}

impl Argument {
    pub fn of(id: FigureId, value: Interval, cost: Score) -> Self {
        Self { value, parts: smallvec![(id, value)], cost, slip: None, power: None }
    }

    pub fn assumed(value: Interval, cost: Score) -> Self {
        Self { value, parts: SmallVec::new(), cost, slip: None, power: None }
    }

    /// Whether nothing in the report gives it.
    pub fn is_guess(&self) -> bool {
        self.parts.is_empty() && self.cost >= GUESS
    }

    pub fn figure(&self) -> Option<FigureId> {
        self.parts.first().map(|(id, _)| *id)
    }
}

impl Derivation<'_> {
    pub fn argument(&self, is_it: impl Fn(&Input) -> bool) -> Option<&Argument> {
        self.arguments.get(self.relation.inputs.iter().position(is_it)?)
    }

    pub fn power(&self) -> Option<&PowerChain> {
        self.arguments.iter().find_map(|argument| argument.power.as_ref())
    }

    /// The figure that it only repeats or converts.
    pub fn restated(&self) -> Option<FigureId> {
        self.argument(|input| *input == Input::Earlier)?.figure()
    }

    pub fn is_written(&self) -> bool {
        self.relation.inputs == [Input::Written]
    }

    pub fn figures(&self) -> impl Iterator<Item = FigureId> {
        self.arguments.iter().flat_map(|argument| &argument.parts).map(|(id, _)| *id)
    }
}

/// The derivations of a figure in its present role that can matter: those that give it, and the cheap ones that do not.
pub fn all<'a>(reading: &Reading<'a>, id: FigureId, search: Search) -> Vec<Derivation<'a>> {
    let mut found = Found {
        reading,
        setting: reading.setting(id),
        printed: reading.as_result(id),
        search,
        cheapest: Score::MAX - 4,
        all: Vec::new(),
    };
    let mut gathered: Vec<(Input, Vec<Argument>)> = Vec::new();
    let has_figures = |input: &Input| match input {
        Input::One(role) | Input::In(role, _) | Input::Several(role) => reading.playing(*role).next().is_some(),
        _ => true,
    };
    'relations: for relation in
        relations::giving(reading.role(id), reading.dimension(id)).filter(|it| it.inputs.iter().all(has_figures))
    {
        let mut places = Vec::new();
        for input in relation.inputs {
            let place = gathered.iter().position(|(known, _)| known == input).unwrap_or_else(|| {
                gathered.push((*input, arguments::gather(reading, id, *input, search)));
                gathered.len() - 1
            });
            if gathered[place].1.is_empty() {
                continue 'relations;
            }
            places.push(place);
        }
        for choice in choices(&places.iter().map(|place| &gathered[*place].1[..]).collect::<Vec<_>>(), search) {
            found.derive(relation, &choice);
        }
    }
    found.all
}

type Choice<'g> = SmallVec<[&'g Argument; 4]>;

/// The cheapest ways to take one argument for each input, with one slip among them at most.
fn choices<'g>(inputs: &[&'g [Argument]], search: Search) -> Vec<Choice<'g>> {
    let price = |it: &Argument| it.cost + 3 * Score::from(it.slip.is_some());
    let priced = inputs.iter().fold(vec![(0, Choice::new())], |choices, arguments| {
        let mut longer = Vec::new();
        for (cost, choice) in &choices {
            let has_slip = choice.iter().any(|it| it.slip.is_some());
            for argument in
                arguments.iter().filter(|it| cost + price(it) <= search.budget() && !(has_slip && it.slip.is_some()))
            {
                longer.push((cost + price(argument), choice.iter().copied().chain([argument]).collect()));
            }
        }
        longer.sort_by_key(|(cost, _)| *cost);
        longer.truncate(MOST_CHOICES);
        longer
    });
    priced.into_iter().map(|(_, choice)| choice).collect()
}

struct Found<'f, 'a> {
    reading: &'f Reading<'a>,
    setting: Setting,
    printed: Interval,
    search: Search,
    cheapest: Score,
    all: Vec<Derivation<'a>>,
}

impl Found<'_, '_> {
    fn derive(&mut self, relation: &'static Relation, choice: &[&Argument]) {
        let inputs: SmallVec<[Interval; 4]> = choice.iter().map(|argument| argument.value).collect();
        let parts: SmallVec<[Interval; 4]> =
            choice.first().iter().flat_map(|argument| &argument.parts).map(|(_, value)| *value).collect();
        let given = Given { rules: self.reading.rules, setting: &self.setting, inputs: &inputs, parts: &parts };
        let (cost, slip) = (choice.iter().map(|it| it.cost).sum::<Score>(), choice.iter().find_map(|it| it.slip));
        let is_full = self.search == Search::Full;
        for form in (relation.forms)(&given) {
            let cost = cost + form.cost;
            if form.slip.is_some() && (slip.is_some() || !is_full)
                || cost > self.search.budget()
                || !form.value.nominal.is_finite()
            {
                continue;
            }
            let derivation = |value, slip| Derivation {
                relation,
                arguments: choice.iter().copied().cloned().collect(),
                value,
                cost,
                slip,
                authority: form.authority,
                reflection: form.reflection,
            };
            let slip = form.slip.or(slip);
            // The other rows of a column may yet speak for a dearer one.
            let may_be_expected = slip.is_none() && cost <= self.cheapest + if is_full { 3 } else { 0 };
            if may_be_expected || form.value.meets(self.printed) {
                self.all.push(derivation(form.value, slip));
            }
            if may_be_expected && !(relation.inputs == [Input::Written]) {
                self.cheapest = self.cheapest.min(cost);
            }
            if may_be_expected && is_full && cost <= 4 {
                let slips =
                    (relation.slips)(form.value, &given).into_iter().filter(|(_, value)| value.meets(self.printed));
                self.all.extend(slips.map(|(cause, value)| derivation(value, Some(Slip::Method(cause)))));
            }
        }
    }
}
