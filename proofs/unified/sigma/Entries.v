(** An entry of a context is a type. *)
Require Import Rules.

Notation closed_entry := closed_tm (only parsing).
Notation within_entry := within_tm (only parsing).
Notation within_entry_mono := within_tm_mono (only parsing).
