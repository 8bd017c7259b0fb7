//! Judges every figure, and lets the rows of a column bear each other out.
//!
//! Arithmetic proves little of one figure, but a derivation that holds in several rows is all but certain. A row that
//! then departs from it is wrong, whereas a column in which every row fails in its own way was more likely misread.

use std::collections::BTreeMap;

use super::derivation::Derivation;
use super::judge::judge;
use super::{Doubt, Reading, Standing};
use crate::read::{ColumnId, FigureId};
use crate::relations::power::Factor;
use crate::rules::{Role, Score};

/// The bits that the other rows must have gathered.
const PROOF: Score = 7;

/// What the other rows of its column say of a figure.
#[derive(Debug, Default)]
pub struct Precedent {
    /// How they were worked out, where they hold.
    recipe: Option<Recipe>,
    /// How much their failing too speaks for a misreading.
    doubt: Score,
}

/// A derivation without its numbers.
#[derive(Debug, Clone, PartialEq)]
struct Recipe {
    relation: *const crate::relations::Relation,
    columns: Vec<Option<ColumnId>>,
    factors: Vec<Factor>,
    is_converted: bool,
}

impl Recipe {
    fn of(reading: &Reading<'_>, id: FigureId, derivation: &Derivation<'_>) -> Self {
        Self {
            is_converted: derivation.figures().any(|input| reading.unit(input) != reading.unit(id)),
            relation: derivation.relation,
            columns: derivation.figures().map(|id| reading[id].column).take(8).collect(),
            factors: derivation.power().iter().flat_map(|chain| chain.fresh_steps()).map(|step| step.factor).collect(),
        }
    }
}

impl Precedent {
    pub fn is_empty(&self) -> bool {
        self.recipe.is_none()
    }

    pub fn cost_of(&self, reading: &Reading<'_>, id: FigureId, derivation: &Derivation<'_>) -> Score {
        match &self.recipe {
            Some(recipe) if *recipe == Recipe::of(reading, id, derivation) => {
                (derivation.cost - 3).max(0).min(derivation.cost / 2 + 1)
                    + Score::from(derivation.cost > 0 && derivation.authority.is_some())
            }
            Some(_) => derivation.cost + 1,
            None => derivation.cost,
        }
    }

    pub fn doubt(&self, own: Score) -> Score {
        if self.recipe.is_some() { 0 } else { own + self.doubt }
    }
}

/// Judges the figures role by role, so that each finds its inputs judged.
pub fn judge_all(reading: &mut Reading<'_>) {
    for role in 0..Role::COUNT {
        let ids: Vec<FigureId> = reading.by_role[role].iter().copied().collect();
        let mut columns: BTreeMap<_, Vec<FigureId>> = BTreeMap::new();
        for id in ids {
            reading.judgements[id.0] = judge(reading, id, &Precedent::default());
            if let Some(column) = reading[id].column {
                columns.entry((column.table, column.column, column.place_in_cell)).or_default().push(id);
            }
        }
        for rows in columns.values().filter(|rows| rows.len() > 1) {
            let precedent = precedent(reading, rows);
            let is_open = |id: &&FigureId| match reading.judgement(**id).standing {
                Standing::Primary => precedent.recipe.is_some(),
                standing => standing != Standing::Holds,
            };
            let open: Vec<FigureId> = rows
                .iter()
                .filter(is_open)
                .copied()
                .filter(|_| precedent.recipe.is_some() || precedent.doubt > 0)
                .collect();
            open.into_iter().for_each(|id| reading.judgements[id.0] = judge(reading, id, &precedent));
        }
    }
}

/// A row in which nothing holds and several figures fail, each for no known reason, was more likely misread.
pub fn doubt_broken_rows(reading: &mut Reading<'_>) {
    for record in reading.transcript.records.iter().filter(|it| it.table().is_some()) {
        let judged =
            || record.ids().filter(|id| reading.role(*id) != Role::Limit).map(|id| (id, reading.judgement(id)));
        let wrong: Vec<FigureId> =
            judged().filter(|(_, it)| it.standing == Standing::Wrong && it.slip.is_none()).map(|(id, _)| id).collect();
        if wrong.len() > 1 && judged().all(|(_, it)| it.standing != Standing::Holds) {
            wrong.into_iter().for_each(|id| reading.judgements[id.0].standing = Standing::Unread(Doubt::UnsureInputs));
        }
    }
}

fn precedent(reading: &Reading<'_>, rows: &[FigureId]) -> Precedent {
    let mut recipes: Vec<(Recipe, usize, Score)> = Vec::new();
    for id in rows.iter().filter(|id| reading.judgement(**id).standing == Standing::Holds).take(200) {
        let Some(derivation) = reading.derivation(*id) else { continue };
        let (recipe, bits) = (Recipe::of(reading, *id, derivation), reading.judgement(*id).score + derivation.cost);
        match recipes.iter_mut().find(|(known, ..)| *known == recipe) {
            Some((_, count, total)) => (*count, *total) = (*count + 1, *total + bits),
            None => recipes.push((recipe, 1, bits)),
        }
    }
    let holding: usize = recipes.iter().map(|(_, count, _)| count).sum();
    // A figure that may be primary needs most of its column against it, and a copy proves nothing.
    let is_result = reading.role(rows[0]) >= Role::Limit;
    let is_proof = |(recipe, count, bits): &(Recipe, usize, Score)| {
        let is_copy = recipe.factors.is_empty() && recipe.columns.len() == 1 && !recipe.is_converted;
        // Which row of another table is meant is not sure enough to call a primary figure wrong.
        let is_own =
            recipe.columns.iter().flatten().all(|it| reading[rows[0]].column.is_some_and(|own| own.table == it.table));
        *bits >= PROOF && (is_result || !is_copy && is_own && *count >= 2 && 2 * count > rows.len().min(200))
    };
    let recipe = recipes.into_iter().filter(is_proof).max_by_key(|(_, count, _)| *count).map(|(recipe, ..)| recipe);

    let failing = rows
        .iter()
        .filter(|id| reading.judgement(**id).slip.is_none() && reading.judgement(**id).standing == Standing::Wrong);
    let errors: Vec<f64> =
        failing.filter_map(|id| Some(reading.value(*id) / reading.derivation(*id)?.value.nominal)).collect();
    let is_one_factor = errors.iter().all(|error| (error / errors[0] - 1.0).abs() < 0.03);
    let primary = rows.iter().filter(|id| reading.judgement(**id).standing == Standing::Primary).count();
    let doubt = match () {
        () if holding == 0 && !is_result && 2 * primary >= rows.len() => 4,
        () if holding > 0 || errors.len() < 2 || reading.role(rows[0]) == Role::Limit => 0,
        () if is_one_factor => 2,
        () => 5,
    };
    Precedent { recipe, doubt }
}
