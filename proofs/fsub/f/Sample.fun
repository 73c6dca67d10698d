#lang f
{X, x} = {*Int, {zero = 41, next = \n : Int. n + 1}} as {Some X, {zero : X, next : X -> Int}};
x.next x.zero;
