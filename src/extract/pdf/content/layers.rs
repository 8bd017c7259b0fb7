//! Which layers show when the file is opened (optional content; ISO 32000-1, 8.11).

use std::collections::HashSet;

use hayro_syntax::object::{Array, Dict, Name, ObjRef, Object, ObjectIdentifier};

/// A visibility expression is followed this deep, and so far along each level.
const DEEPEST: u8 = 4;
const WIDEST: usize = 16;

/// The groups that are switched off.
#[derive(Default)]
pub struct Layers(HashSet<ObjectIdentifier>);

impl Layers {
    pub fn of(catalog: &Dict<'_>) -> Self {
        let Some(properties) = catalog.get::<Dict<'_>>(b"OCProperties") else { return Self::default() };
        let default = properties.get::<Dict<'_>>(b"D").unwrap_or_default();
        let mut off = HashSet::new();
        if default.get::<Name<'_>>(b"BaseState").as_deref() == Some(b"OFF") {
            let on: HashSet<_> = listed(&default, "ON").collect();
            off.extend(listed(&properties, "OCGs").filter(|group| !on.contains(group)));
        }
        off.extend(listed(&default, "OFF"));
        Self(off)
    }

    /// Whether the group, or the rule over groups, under `key` lets its content show.
    pub fn show(&self, owner: &Dict<'_>, key: &[u8]) -> bool {
        let Some(content) = owner.get::<Dict<'_>>(key).filter(|_| !self.0.is_empty()) else { return true };
        if content.get::<Name<'_>>(b"Type").as_deref() != Some(b"OCMD") {
            return owner.get_ref(key).is_none_or(|group| self.is_on(group));
        }
        if let Some(expression) = content.get::<Array<'_>>(b"VE") {
            return self.holds(&expression, DEEPEST);
        }
        let groups = listed(&content, "OCGs").chain(content.get::<Dict<'_>>(b"OCGs").and_then(|only| only.obj_id()));
        let states: Vec<bool> = groups.map(|group| self.is_on(group)).collect();
        match content.get::<Name<'_>>(b"P").as_deref() {
            _ if states.is_empty() => true,
            Some(b"AllOn") => !states.contains(&false),
            Some(b"AnyOff") => states.contains(&false),
            Some(b"AllOff") => !states.contains(&true),
            _ => states.contains(&true),
        }
    }

    fn is_on(&self, group: impl Into<ObjectIdentifier>) -> bool {
        !self.0.contains(&group.into())
    }

    fn holds(&self, expression: &Array<'_>, depth: u8) -> bool {
        let mut terms = expression.iter::<Object<'_>>().take(WIDEST);
        let Some(Object::Name(operator)) = terms.next().filter(|_| depth > 0) else { return true };
        let mut values = terms.map(|term| match term {
            Object::Array(inner) => self.holds(&inner, depth - 1),
            Object::Dict(group) => group.obj_id().is_none_or(|group| self.is_on(group)),
            _ => true,
        });
        match &*operator {
            b"And" => values.all(|value| value),
            b"Not" => !values.any(|value| value),
            _ => values.any(|value| value),
        }
    }
}

fn listed<'a>(owner: &Dict<'a>, key: &str) -> impl Iterator<Item = ObjectIdentifier> + use<'a> {
    let items = owner.get::<Array<'a>>(key).unwrap_or_default().raw_iter();
    items.filter_map(|item| item.as_obj_ref()).map(ObjRef::into)
}
