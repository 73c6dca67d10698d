#lang stlc
def point = {x = 6, y = 7};
(\p : {x : Int, y : Int}. mul p.x p.y) point;
