#lang dsubsup
(\t : {Type : Int..Int}. (41 : t.Type) + 1) {Type = Int};
