#lang d
def t = {Type = Int};
(\x : t.Type. x + 1) 41;
