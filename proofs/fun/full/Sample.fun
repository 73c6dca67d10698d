#lang fun-full
def Same = \t : *. t;
def next = castdn [Int -> Int] (\n : Same Int. castdn [Int] n + 1);
next 2;
