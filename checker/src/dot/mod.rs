use crate::shared::Family;

pub const FAMILY: Family = Family { languages: &[], translations: &[], pushback: None };
