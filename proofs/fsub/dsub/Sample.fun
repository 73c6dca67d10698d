#lang dsub
(\t : {Type <: Int}. \x : t.Type. x + 1) {Type = Int} 41;
