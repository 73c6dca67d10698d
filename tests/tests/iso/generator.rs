//! Random well-typed programs whose values are known beforehand.
//!
//! A value of each type here holds one integer. An expression is made for a given type and integer, either
//! directly or by a detour that builds a value of a larger type and takes it apart again.

use std::fmt;

use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Calculus {
    Fun,
    ByValue,
    Full,
    Sub,
    SubFull,
    Sigma,
    Sig,
}

use Calculus::*;

impl Calculus {
    pub const ALL: [Self; 7] = [Fun, ByValue, Full, Sub, SubFull, Sigma, Sig];

    fn name(self) -> &'static str {
        [
            "fun",
            "fun-cbv",
            "fun-full",
            "iso-sub",
            "iso-sub-full",
            "iso-sigma",
            "sig",
        ][self as usize]
    }

    fn is_strict(self) -> bool {
        matches!(self, ByValue | Sigma | Sig)
    }

    fn layers(self) -> &'static [Layer] {
        use Layer::*;
        match self {
            Fun => &[Function, Alias, Recursive, List],
            ByValue => &[Function, Alias, List],
            Full => &[Function, Alias, Recursive, List, AliasedDomain],
            Sub | SubFull => &[Function, Alias, Recursive, List, Record, Package],
            Sigma => &[Function, Alias, Record, Pair],
            Sig => &[Function, Record],
        }
    }
}

/// A way to make a type from another.
#[derive(Clone, Copy, PartialEq)]
enum Layer {
    Function,
    Alias,
    AliasedDomain,
    Recursive,
    List,
    Record,
    Package,
    Pair,
}

/// `Int` inside these layers, the outermost last.
#[derive(Clone, Default, PartialEq)]
struct Type(Vec<Layer>);

impl Type {
    fn inside(&self, layer: Layer) -> Self {
        Self([&self.0[..], &[layer]].concat())
    }

    fn is_value(&self) -> bool {
        !matches!(self.0.last(), Some(Layer::Alias | Layer::List))
    }
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let wrap = |inner: String, layer: &Layer| match layer {
            Layer::Function => format!("(Int -> {inner})"),
            Layer::Alias => format!("(Same {inner})"),
            Layer::AliasedDomain => format!("(Same Int -> {inner})"),
            Layer::Recursive => format!("(mu s : *. {inner})"),
            Layer::List => format!("(List {inner})"),
            Layer::Record => format!("{{ it : {inner} }}"),
            Layer::Package => format!("(exists X. {{ seed : X, grow : X -> {inner} }})"),
            Layer::Pair => format!("(Sigma first : {inner}. Int)"),
        };
        out.write_str(&self.0.iter().fold("Int".into(), wrap))
    }
}

struct Generator {
    calculus: Calculus,
    writes_casts: bool,
    random: Rng,
    /// The type and the integer of each variable.
    variables: Vec<(Type, i64)>,
}

/// A program, and the value of each of its expressions. With and without casts, a seed gives the same program.
pub fn program(calculus: Calculus, seed: u64, writes_casts: bool) -> (String, Vec<String>) {
    let mut generator = Generator {
        calculus,
        writes_casts,
        random: Rng::with_seed(seed),
        variables: Vec::new(),
    };
    let mut text = format!("#lang {}\n", calculus.name());
    if calculus != Sig {
        text += "def Same = \\t : *. t;\n";
    }
    if calculus.layers().contains(&Layer::List) {
        text += "data List a = Nil | Cons a (List a);\n";
    }
    let values: Vec<i64> = (0..12).map(|_| generator.random.i64(0..100)).collect();
    for &value in &values {
        text += &format!("{};\n", generator.expression(&Type::default(), value, 5));
    }
    (text, values.iter().map(i64::to_string).collect())
}

impl Generator {
    fn lambda(&self, name: &str, of_type: impl fmt::Display, body: &str) -> String {
        format!(
            "(\\({name} : {of_type}){} {body})",
            if self.calculus == Sig { " =>" } else { "." }
        )
    }

    /// A function of a variable that will hold this integer.
    fn binding(
        &mut self,
        (bound, held): (&Type, i64),
        of_type: &Type,
        value: i64,
        depth: u32,
    ) -> String {
        self.variables.push((bound.clone(), held));
        let body = self.expression(of_type, value, depth);
        self.variables.pop();
        self.lambda(&format!("x{}", self.variables.len()), bound, &body)
    }

    fn cast(&self, cast: &str, target: &Type, operand: &str) -> String {
        match self.writes_casts {
            false => format!("({operand} : {target})"),
            true if cast == "castup" || self.calculus == Full => {
                format!("({cast} [{target}] {operand})")
            }
            true => format!("({cast} {operand})"),
        }
    }

    fn expression(&mut self, of_type: &Type, value: i64, depth: u32) -> String {
        let known = self
            .variables
            .iter()
            .rposition(|(its, held)| (its, *held) == (of_type, value));
        if let Some(position) = known.filter(|_| depth == 0 || self.random.bool()) {
            return format!("x{position}");
        }
        let Some(depth) = depth.checked_sub(1) else {
            return self.introduction(of_type, value, 0);
        };
        let may_be_argument = of_type.is_value() || !self.calculus.is_strict();
        match self.random.u8(..10) {
            0 => {
                let (yes, no) = (
                    self.expression(of_type, value, depth),
                    self.expression(of_type, value + 1, 0),
                );
                format!(
                    "(if {} < 101 then {yes} else {no})",
                    self.expression(&Type::default(), 100, depth)
                )
            }
            1 | 2 => {
                let function = self.binding((of_type, value), of_type, value, depth);
                format!("({function} {})", self.expression(of_type, value, depth))
            }
            3 if may_be_argument => {
                let identity = self.lambda("a", "Type", &self.lambda("y", "a", "y"));
                format!(
                    "({identity} {of_type} {})",
                    self.expression(of_type, value, depth)
                )
            }
            4 => self.speciality(of_type, value, depth),
            5..9 => {
                let layer = self.random.choice(self.calculus.layers()).copied().unwrap();
                match may_be_argument || !matches!(layer, Layer::Alias | Layer::List) {
                    true => self.elimination(layer, of_type, value, depth),
                    false => self.introduction(of_type, value, depth),
                }
            }
            _ => self.introduction(of_type, value, depth),
        }
    }

    fn introduction(&mut self, of_type: &Type, value: i64, depth: u32) -> String {
        let Some((&layer, inner)) = of_type.0.split_last() else {
            if depth == 0 {
                return value.to_string();
            }
            let part = self.random.i64(0..=value);
            return format!(
                "({} + {})",
                self.expression(of_type, part, depth - 1),
                self.expression(of_type, value - part, 0)
            );
        };
        let inner = Type(inner.to_vec());
        if layer == Layer::Function {
            return self.binding((&Type::default(), 7), &inner, value, depth);
        }
        let content = self.expression(&inner, value, depth);
        match layer {
            Layer::Function | Layer::Alias | Layer::Recursive => {
                self.cast("castup", of_type, &content)
            }
            Layer::AliasedDomain => {
                self.cast("castup", of_type, &self.lambda("_", "Int", &content))
            }
            Layer::List => format!("(Cons {inner} {content} (Nil {inner}))"),
            Layer::Record if self.calculus == Sig => format!("{{ it = {content} }}"),
            Layer::Record => format!("({{ it = {content}, extra = true }} : {of_type})"),
            Layer::Package => {
                format!("(pack ({inner}, {{ seed = {content}, grow = \\y. y }}) as {of_type})")
            }
            Layer::Pair => format!("((\\y : {inner}. pack (y, 0) as {of_type}) {content})"),
        }
    }

    fn elimination(&mut self, layer: Layer, of_type: &Type, value: i64, depth: u32) -> String {
        let whole = self.expression(&of_type.inside(layer), value, depth);
        match layer {
            Layer::Function => format!("({whole} {})", self.expression(&Type::default(), 7, depth)),
            Layer::Alias | Layer::Recursive => self.cast("castdn", of_type, &whole),
            Layer::AliasedDomain => {
                format!(
                    "({} 7)",
                    self.cast("castdn", &of_type.inside(Layer::Function), &whole)
                )
            }
            Layer::List => format!("(case {whole} of Cons y _ => y | Nil => error)"),
            Layer::Record => format!("{whole}.it"),
            Layer::Package => format!("(unpack {whole} as (Y, p) in p.grow p.seed)"),
            Layer::Pair => format!("{whole}.1"),
        }
    }

    /// A detour through what only this calculus has.
    fn speciality(&mut self, of_type: &Type, value: i64, depth: u32) -> String {
        let content = self.expression(of_type, value, depth);
        match self.calculus {
            Fun | ByValue | Full => {
                format!(
                    "((mu f : Int -> {of_type}. \\n. if n == 0 then {content} else f (n - 1)) 2)"
                )
            }
            Sub | SubFull => {
                let (narrow, wide) = (
                    format!("{{ it : {of_type}, extra : Int }}"),
                    format!("{{ it : {of_type} }}"),
                );
                let bound = if self.calculus == Sub { &wide } else { &narrow };
                let select =
                    format!("((\\X <: {wide}. \\y : X. y.it) : (X <: {bound}) -> X -> {of_type})");
                format!("({select} {narrow} {{ it = {content}, extra = 0 }})")
            }
            Sigma if of_type.is_value() => {
                let pair = format!("(pack ({of_type}, {content}) as Sigma t : *. t)");
                let taken = if self.random.bool() {
                    format!("{pair}.2")
                } else {
                    format!("(open {pair} as (t, y) in y)")
                };
                if self.writes_casts {
                    format!("(castdn^2 {taken})")
                } else {
                    format!("({taken} : {of_type})")
                }
            }
            Sigma => content,
            Sig => {
                let boxed = "trait { type T; val held : T; val copy : T -> T }";
                let object = format!(
                    "obj {{ type T = {of_type}; val held = {content}; val copy = \\y => y }}"
                );
                format!("((\\(c : {boxed}) => c.copy c.held) ({object}))")
            }
        }
    }
}
