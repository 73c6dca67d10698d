(** An entry of a context holds a bound and a type. *)
Require Import Rules.

Notation closed_entry := closed_decl (only parsing).
Notation within_entry := within_decl (only parsing).
Notation within_entry_mono := within_decl_mono (only parsing).
